package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.Summary;

/**
 * One simulated run of the workload, and what its changes cost in time.
 *
 * @param isAllowed whether it is fast enough, and the program fares no worse under it
 */
public record Candidate(Changes changes, Summary summary, Slowdown slowdown, boolean isAllowed) {}
