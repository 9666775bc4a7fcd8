/** The messages between members, and their encoding. */
@NullMarked
package io.arenasim.cluster.wire;

import org.jspecify.annotations.NullMarked;
