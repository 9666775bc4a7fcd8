package io.arenasim.engine;

/**
 * A reply on its way, with the threads that were woken while it was made.
 *
 * @param events pairs of time and thread
 */
public record Waking(Object reply, long[] events) {}
