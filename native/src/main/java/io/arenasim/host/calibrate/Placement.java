package io.arenasim.host.calibrate;

import java.util.Comparator;
import java.util.List;
import org.apache.commons.math3.stat.StatUtils;

/**
 * The samples that were taken with the cores at one distance. No profile fits a mix of two: it
 * would have the line transfer of one, and sleeps that neither has.
 */
public record Placement(double transferNs, List<PlacedSample> samples) {
  public static Placement at(double transferNs, List<PlacedSample> all) {
    return new Placement(transferNs, all.stream().filter(each -> each.isAt(transferNs)).toList());
  }

  /** The one that has most of these samples, of which there must be some. */
  static Placement commonest(List<PlacedSample> all) {
    Placement most =
        all.stream()
            .map(each -> at(each.beforeNs(), all))
            .max(Comparator.comparingInt(each -> each.samples.size()))
            .orElseThrow();
    double[] transfersNs = most.samples.stream().mapToDouble(PlacedSample::beforeNs).toArray();
    return transfersNs.length == 0
        ? most
        : new Placement(StatUtils.percentile(transfersNs, 50), most.samples);
  }

  public List<Load.Sample> samplesOf(Load load) {
    return PlacedSample.of(load, samples);
  }

  /** How many samples the load with the fewest has. */
  public int fewestOf(List<Load> loads) {
    return loads.stream().mapToInt(load -> samplesOf(load).size()).min().orElse(0);
  }

  /** The largest factor between a load's times with one arena, here and there. */
  double worstFactorTo(Placement other, List<Load> loads) {
    return loads.stream()
        .filter(load -> !samplesOf(load).isEmpty() && !other.samplesOf(load).isEmpty())
        .mapToDouble(load -> Statistics.factorBetween(togetherNs(load), other.togetherNs(load)))
        .max()
        .orElse(1);
  }

  private double togetherNs(Load load) {
    return Load.Sample.typicalOf(samplesOf(load)).togetherNs();
  }
}
