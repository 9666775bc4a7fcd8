/** The worker's side of a cluster: lanes that simulate what launchers assign to them. */
@NullMarked
package io.arenasim.experiments.cluster.node;

import org.jspecify.annotations.NullMarked;
