package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.traces.RecordedHost;
import java.util.Arrays;
import java.util.Locale;
import java.util.OptionalDouble;

/**
 * Prices a run against the baseline. Saving memory mostly means more page faults and system calls,
 * which the simulator counts exactly, but whose cost differs severalfold between hosts.
 *
 * @param cpuNs the real program's user and system time; zero if unknown
 * @param busyPercent how much of the recorded host other processes took
 * @param errorFactor the real costs may be this many times higher or lower than the machine's
 */
public record Pricing(
    Source source, Machine machine, long pageBytes, long cpuNs, int busyPercent, int errorFactor) {

  /** Where the costs of a page fault and a system call come from. */
  public enum Source {
    RECORDED_HOST,
    GIVEN_PROFILE,
    SHIPPED_PROFILE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }

  /**
   * A program that mostly sleeps takes so little CPU time that any saving would be too dear, so it
   * may gain up to this many times the allowed slowdown in CPU time.
   */
  private static final double MOST_IDLE_CREDIT = 4;

  /** Costs that were measured miss what a fault does to caches and to other cores. */
  private static final int MEASURED_ERROR = 2;

  /** Hosts differ mainly in how dear virtualisation makes a fault, and the shipped one is dear. */
  private static final int SHIPPED_ERROR = 3;

  /** Only a recording has a real host to be wrong about. */
  static Pricing of(Experiment experiment, Summary baseline) {
    Machine machine = experiment.setup().machine();
    RecordedHost host = experiment.origin().host();
    Source source = Source.GIVEN_PROFILE;
    if (host.systemCallNs() == machine.ns(Cost.SYSTEM_CALL)) {
      source = Source.RECORDED_HOST;
    } else if (Arrays.equals(machine.costs(), Machine.shipped().costs())) {
      source = Source.SHIPPED_PROFILE;
    }
    int errorFactor =
        switch (source) {
          case RECORDED_HOST -> MEASURED_ERROR;
          case GIVEN_PROFILE ->
              Math.max(MEASURED_ERROR, 1 + (int) ((machine.error().timePercent() + 99) / 100));
          case SHIPPED_PROFILE -> SHIPPED_ERROR;
        };
    return new Pricing(
        source,
        machine,
        experiment.setup().platform().pageBytes(),
        experiment.origin().process().cpuNs(),
        host.busyPercent(),
        baseline.recordedPeakRssBytes() > 0 ? errorFactor : 1);
  }

  Slowdown slowdownOf(Summary run, Summary baseline) {
    long extraCpuNs = mallocCpuNs(run) - mallocCpuNs(baseline);
    long faultsNs = (run.pageFaults() - baseline.pageFaults()) * pageCostNs();
    long callsNs = (run.systemCalls() - baseline.systemCalls()) * machine.ns(Cost.SYSTEM_CALL);
    // Each kind of cost errs by itself, so a gain in one may not make up for a loss in another.
    long lossNs =
        Math.max(0, faultsNs) + Math.max(0, callsNs) + Math.max(0, extraCpuNs - faultsNs - callsNs);
    double gainNs = (double) (lossNs - extraCpuNs);
    double wallNs = (double) Math.max(1, baseline.virtualNs());
    double extraWallNs = (double) (run.virtualNs() - baseline.virtualNs());
    double busyCores = Math.max(1, (double) cpuNs / wallNs);
    // A gain that never shortened the run cannot lengthen it by falling short.
    long extraWaitNs = Math.max(0, run.locks().waitNs() - baseline.locks().waitNs());
    double mostWallGainNs = Math.max(0, (double) (lossNs + extraWaitNs) - extraWallNs);
    double wallDoubtNs =
        doubtNs((double) lossNs / busyCores, Math.min(gainNs / busyCores, mostWallGainNs));
    double worstWall = 100 * (extraWallNs + wallDoubtNs) / wallNs;
    if (cpuNs == 0) {
      return new Slowdown(100 * extraWallNs / wallNs, OptionalDouble.empty(), worstWall);
    }
    double worstCpu =
        100 * ((double) extraCpuNs + doubtNs((double) lossNs, gainNs)) / (double) cpuNs;
    return new Slowdown(
        100 * extraWallNs / wallNs,
        OptionalDouble.of(100 * (double) extraCpuNs / (double) cpuNs),
        Math.max(worstWall, worstCpu / idleCredit(wallNs)));
  }

  /** Waiting for a busy host's cores looks like sleep in a recording, and earns no credit. */
  private double idleCredit(double wallNs) {
    double stretch = Math.min(MOST_IDLE_CREDIT, 100.0 / Math.max(1, 100 - busyPercent));
    return Math.max(1, Math.min(MOST_IDLE_CREDIT, wallNs / stretch / (double) cpuNs));
  }

  /** How much worse than simulated a loss and a gain may turn out together. */
  private double doubtNs(double lossNs, double gainNs) {
    return lossNs * (errorFactor - 1.0) + gainNs * (1 - 1.0 / errorFactor);
  }

  /**
   * The calls' own time includes their wakes, but not {@code futex_wait} or the way into and out of
   * a sleep. Pages still held are given back at exit.
   */
  private long mallocCpuNs(Summary run) {
    return run.mallocNs()
        + run.locks().contended() * machine.idleWaitNs()
        + run.futexSleeps() * 2 * machine.ns(Cost.CONTEXT_SWITCH)
        + run.finalRssBytes() / pageBytes * machine.ns(Cost.PAGE_RELEASE);
  }

  private long pageCostNs() {
    return machine.ns(Cost.PAGE_FAULT) + machine.ns(Cost.PAGE_RELEASE);
  }
}
