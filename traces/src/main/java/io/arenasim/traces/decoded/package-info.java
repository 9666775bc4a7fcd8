/** A trace kept in memory, for the many runs of a sweep or a search. */
@NullMarked
package io.arenasim.traces.decoded;

import org.jspecify.annotations.NullMarked;
