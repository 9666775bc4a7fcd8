package io.arenasim.experiments.partition;

/**
 * Some threads and the arenas that they can reach.
 *
 * @param addresses of those threads and arenas
 * @param node where they live; 0 is the node that leads the run
 * @param predicts whether it answers requests that have an expected reply itself, without waiting
 * @param stretchNs about how much of the host's time passes between its reports
 * @param stretchesPerAdvance after so many it gives up its lane
 */
public record Partition(
    int number,
    int[] addresses,
    int node,
    boolean predicts,
    long stretchNs,
    int stretchesPerAdvance) {}
