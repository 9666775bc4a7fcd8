/** Chunk headers. */
@NullMarked
package io.arenasim.arenas.ptmalloc.chunks;

import org.jspecify.annotations.NullMarked;
