/** Really running a program under several allocator settings, and measuring it. */
@NullMarked
package io.arenasim.host.trial;

import org.jspecify.annotations.NullMarked;
