/** The lists in which free chunks wait. */
@NullMarked
package io.arenasim.arenas.ptmalloc.bins;

import org.jspecify.annotations.NullMarked;
