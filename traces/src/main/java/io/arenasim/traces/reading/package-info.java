/** What the readers of all trace formats share. */
@NullMarked
package io.arenasim.traces.reading;

import org.jspecify.annotations.NullMarked;
