/** The launcher's side: it hands jobs to nodes and gathers their results. */
@NullMarked
package io.arenasim.cluster.launch;

import org.jspecify.annotations.NullMarked;
