/** glibc's allocator, ptmalloc2: chunks, bins, the top and the heaps that it grows into. */
@NullMarked
package io.arenasim.arenas.ptmalloc;

import org.jspecify.annotations.NullMarked;
