/** The launcher's side of a cluster: it finds lanes, hands out runs and gathers their results. */
@NullMarked
package io.arenasim.experiments.cluster;

import org.jspecify.annotations.NullMarked;
