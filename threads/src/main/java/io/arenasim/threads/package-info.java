/**
 * What each thread owns: its tcache, its choice of arena, the malloc family, and the thread actor.
 */
@NullMarked
package io.arenasim.threads;

import org.jspecify.annotations.NullMarked;
