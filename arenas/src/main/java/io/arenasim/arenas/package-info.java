/** The arena actor, its protocol, and the state that all arenas of a process share. */
@NullMarked
package io.arenasim.arenas;

import org.jspecify.annotations.NullMarked;
