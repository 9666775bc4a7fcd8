/** What a cluster is doing: a node's log, its metrics for Prometheus, and {@code status}. */
@NullMarked
package io.arenasim.cluster.watch;

import org.jspecify.annotations.NullMarked;
