/** Membership: addresses, TLS, joining and leaving. */
@NullMarked
package io.arenasim.experiments.cluster.net;

import org.jspecify.annotations.NullMarked;
