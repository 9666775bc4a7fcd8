/** The state that all arenas share: glibc's malloc_par and the list of arenas. */
@NullMarked
package io.arenasim.arenas.globals;

import org.jspecify.annotations.NullMarked;
