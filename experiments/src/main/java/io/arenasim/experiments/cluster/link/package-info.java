/** Carries the frames of a run that spans nodes. */
@NullMarked
package io.arenasim.experiments.cluster.link;

import org.jspecify.annotations.NullMarked;
