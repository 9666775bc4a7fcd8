/** Membership: listening, joining and TLS. */
@NullMarked
package io.arenasim.cluster.net;

import org.jspecify.annotations.NullMarked;
