/** The allocators of the textbooks, each adding one idea to the one before. */
@NullMarked
package io.arenasim.arenas.textbook;

import org.jspecify.annotations.NullMarked;
