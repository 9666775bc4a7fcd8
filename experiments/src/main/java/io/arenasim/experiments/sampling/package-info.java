/** Snapshots of a simulated process. */
@NullMarked
package io.arenasim.experiments.sampling;

import org.jspecify.annotations.NullMarked;
