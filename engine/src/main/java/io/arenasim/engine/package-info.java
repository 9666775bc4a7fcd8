/**
 * Lanes: the Java threads that run a simulation's actors, and the requests between those actors.
 */
@NullMarked
package io.arenasim.engine;

import org.jspecify.annotations.NullMarked;
