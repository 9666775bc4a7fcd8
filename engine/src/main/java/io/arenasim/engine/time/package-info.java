/** Virtual time: clocks, the event queue and the loop that resumes threads in order. */
@NullMarked
package io.arenasim.engine.time;

import org.jspecify.annotations.NullMarked;
