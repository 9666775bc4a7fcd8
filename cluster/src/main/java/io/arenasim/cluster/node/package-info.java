/** A node's side: it carries out the jobs that it is given. */
@NullMarked
package io.arenasim.cluster.node;

import org.jspecify.annotations.NullMarked;
