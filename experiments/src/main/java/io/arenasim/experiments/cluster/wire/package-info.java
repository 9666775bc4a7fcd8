/** What crosses the network, and how it is encoded. */
@NullMarked
package io.arenasim.experiments.cluster.wire;

import org.jspecify.annotations.NullMarked;
