/** The half of malloc that runs in the calling thread: tcache and the choice of an arena. */
@NullMarked
package io.arenasim.threads.malloc;

import org.jspecify.annotations.NullMarked;
