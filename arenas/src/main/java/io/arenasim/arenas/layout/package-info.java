/** Pictures and totals of an arena's heaps. */
@NullMarked
package io.arenasim.arenas.layout;

import org.jspecify.annotations.NullMarked;
