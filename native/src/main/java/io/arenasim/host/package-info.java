/** Building and running the native programs on this host. */
@NullMarked
package io.arenasim.host;

import org.jspecify.annotations.NullMarked;
