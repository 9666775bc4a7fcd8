package io.arenasim.host.calibrate;

import java.util.List;

/**
 * A real timing, and how far apart the cores were. A hypervisor moves a virtual machine's cores
 * every few seconds or minutes, and a shared arena is several times slower when they share no
 * cache.
 *
 * @param beforeNs the time of a line transfer just before the run
 * @param afterNs the same just after it
 */
public record PlacedSample(Load.Sample sample, double beforeNs, double afterNs) {
  /** Transfers vary by a fifth in one placement, and at least threefold between two. */
  private static final double ALIKE_FACTOR = 1.6;

  /** One load's samples, wherever the cores were, in the order in which they were taken. */
  public static List<Load.Sample> of(Load load, List<PlacedSample> all) {
    return all.stream()
        .map(PlacedSample::sample)
        .filter(sample -> sample.timing().load().equals(load))
        .toList();
  }

  /** Whether the cores stayed where a line transfer takes about this long. */
  public boolean isAt(double transferNs) {
    return areAlike(beforeNs, transferNs) && areAlike(afterNs, transferNs);
  }

  static boolean areAlike(double oneNs, double otherNs) {
    return Statistics.factorBetween(oneNs, otherNs) <= ALIKE_FACTOR;
  }
}
