/** The top chunk, and how an arena gets memory from the kernel and gives it back. */
@NullMarked
package io.arenasim.arenas.ptmalloc.heaps;

import org.jspecify.annotations.NullMarked;
