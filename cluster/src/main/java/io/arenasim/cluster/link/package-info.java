/** Ordered, reliable links between two members. */
@NullMarked
package io.arenasim.cluster.link;

import org.jspecify.annotations.NullMarked;
