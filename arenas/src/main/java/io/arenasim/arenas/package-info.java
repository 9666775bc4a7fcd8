/** The arena actor, and what any allocator inside it is asked and answers. */
@NullMarked
package io.arenasim.arenas;

import org.jspecify.annotations.NullMarked;
