package io.arenasim.experiments.tune;

import java.util.OptionalDouble;

/**
 * How much more time a setting takes than the baseline, in percent; negative if it takes less.
 *
 * @param cpuPercent empty if the program's CPU time is not known
 * @param worstPercent the figure that is held to {@code --max-slowdown}: the higher of the two,
 *     with the machine's costs as far off as they may be
 */
public record Slowdown(double wallPercent, OptionalDouble cpuPercent, double worstPercent) {}
