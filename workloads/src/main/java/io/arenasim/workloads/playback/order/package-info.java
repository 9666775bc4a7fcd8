/** Finds how far a trace's threads may overlap without changing the memory that it holds. */
@NullMarked
package io.arenasim.workloads.playback.order;

import org.jspecify.annotations.NullMarked;
