/**
 * What the cores' caches hold and fetch ahead, which decides how long a request waits for a line.
 */
@NullMarked
package io.arenasim.arenas.caches;

import org.jspecify.annotations.NullMarked;
