/** A thread's cache of freed chunks, and its likeness in the image that glibc's checks read. */
@NullMarked
package io.arenasim.threads.tcache;

import org.jspecify.annotations.NullMarked;
