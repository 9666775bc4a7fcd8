package io.arenasim.host.calibrate;

import io.arenasim.machine.Machine;
import java.util.List;
import java.util.Optional;
import org.apache.commons.math3.stat.StatUtils;

/** What some rounds of a survey say about the host, with its cores where they usually are. */
final class SurveyRounds {
  /** The figures are stable when half of them agree this well between early and late rounds. */
  private static final double STABLE_FACTOR = 1.08;

  /** And when none differs by more than this. */
  private static final double STABLE_WORST_FACTOR = 1.5;

  /** A placement with a smaller share of the samples is not worth a warning. */
  private static final double NOTABLE_SHARE = 0.05;

  /** The probes, and a sample of each load. */
  record Round(Readings probes, List<PlacedSample> samples) {}

  /**
   * The next most common placement.
   *
   * @param share of all samples
   * @param worstFactor between a load's times with one arena, there and in the usual placement
   */
  record Elsewhere(double transferNs, double share, double worstFactor) {}

  private final List<Readings> probes;
  private final List<PlacedSample> samples;
  private final List<Load> loads;
  private final Placement usual;

  /** There must be a round. */
  SurveyRounds(List<Round> rounds) {
    probes = rounds.stream().map(Round::probes).toList();
    samples = rounds.stream().flatMap(round -> round.samples().stream()).toList();
    loads = samples.stream().map(each -> each.sample().timing().load()).distinct().toList();
    usual = Placement.commonest(samples);
  }

  /** How many samples the load with the fewest has. */
  int depth() {
    return usual.fewestOf(loads);
  }

  boolean doEarlyAndLateAgree() {
    if (depth() < 2) {
      return false;
    }
    double[] factors = loads.stream().mapToDouble(this::driftOf).toArray();
    return StatUtils.percentile(factors, 50) <= STABLE_FACTOR
        && StatUtils.max(factors) <= STABLE_WORST_FACTOR;
  }

  Machine probed() {
    List<Readings> there =
        probes.stream()
            .filter(each -> PlacedSample.areAlike(Probes.transferNs(each), usual.transferNs()))
            .toList();
    return Probes.profileOf(there.isEmpty() ? probes : there);
  }

  List<Load.Timing> timings() {
    return loads.stream().map(this::bestSamplesOf).map(Load.Sample::typicalOf).toList();
  }

  Optional<Elsewhere> elsewhere() {
    List<PlacedSample> others =
        samples.stream()
            .filter(each -> !PlacedSample.areAlike(each.beforeNs(), usual.transferNs()))
            .toList();
    if (others.isEmpty()) {
      return Optional.empty();
    }
    Placement other = Placement.commonest(others);
    double share = (double) other.samples().size() / samples.size();
    return Optional.of(new Elsewhere(other.transferNs(), share, usual.worstFactorTo(other, loads)))
        .filter(found -> found.share() >= NOTABLE_SHARE);
  }

  private double driftOf(Load load) {
    List<Load.Sample> own = usual.samplesOf(load);
    double early = Load.Sample.typicalOf(own.subList(0, own.size() / 2)).slowdown();
    double late = Load.Sample.typicalOf(own.subList(own.size() / 2, own.size())).slowdown();
    return Statistics.factorBetween(early, late);
  }

  /** On a host whose cores never stay put, a mix is all there is. */
  private List<Load.Sample> bestSamplesOf(Load load) {
    List<Load.Sample> own = usual.samplesOf(load);
    return own.isEmpty() ? PlacedSample.of(load, samples) : own;
  }
}
