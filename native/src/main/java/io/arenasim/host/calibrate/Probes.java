package io.arenasim.host.calibrate;

import io.arenasim.host.NativeTool;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.machine.MeasuredError;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.commons.math3.stat.StatUtils;

/** Measures this host's costs with small native probes, one for each mechanism. */
public final class Probes {
  /** The headers that the model visits, on average, in the calls of the two malloc probes. */
  private static final int TOP_CALL_STEPS = 3;

  private static final int MERGING_FREE_STEPS = 8;

  /** These take ten times as long whenever a hypervisor has lent the idle core to someone else. */
  private static final Set<String> WAKE_PROBES =
      Set.of("waking-call", "wake-latency", "quick-waking-call", "quick-wake-latency");

  private Probes() {}

  /** Runs each probe once, in about a tenth of a second. */
  static Readings sample() {
    return run(List.of());
  }

  /** Runs only the probe of a line transfer, in a few milliseconds. */
  public static double transferNsNow() {
    return transferNs(run(List.of(Cost.LINE_TRANSFER.mechanism())));
  }

  /** With one core there is nothing to measure, and it is the shipped one. */
  static double transferNs(Readings readings) {
    Double measured = readings.values().get(Cost.LINE_TRANSFER.mechanism());
    return measured == null ? (double) Machine.shipped().ns(Cost.LINE_TRANSFER) : measured;
  }

  private static Readings run(List<String> only) {
    return Readings.of(NativeTool.executable(Probes.class, "/probes/probes.c"), only, "");
  }

  /**
   * The profile that the typical readings give. A host may have two speeds, as when its cores'
   * other hyper-threads are busy, and a median would jump between them where the loads' means do
   * not. What has no probe is as in the shipped profile.
   */
  static Machine profileOf(List<Readings> samples) {
    Map<String, Double> read = new HashMap<>();
    for (String key : samples.get(0).values().keySet()) {
      double[] values = samples.stream().mapToDouble(sample -> sample.get(key)).toArray();
      read.put(
          key,
          WAKE_PROBES.contains(key)
              ? StatUtils.percentile(values, 25)
              : Statistics.middleMean(values));
    }
    Readings probe = new Readings(read);
    double topCallNs = probe.get("top-call");
    double stepNs =
        Math.max(0, probe.get("merging-free") - topCallNs) / (MERGING_FREE_STEPS - TOP_CALL_STEPS);
    double lockedEntryNs = probe.get("tcache-call") + 2 * probe.get("atomic");
    read.put("chunk-step", stepNs * 1000);
    read.put("arena-call", topCallNs - lockedEntryNs - TOP_CALL_STEPS * stepNs);
    if (read.containsKey("waking-call")) {
      read.put("futex-wake", probe.get("waking-call") - probe.get("futex-call"));
      read.put("quick-wake", probe.get("quick-waking-call") - probe.get("futex-call"));
    }
    if (read.containsKey("futex-look")) {
      read.put("futex-check", 100 * probe.get("futex-look") / probe.get("futex-call"));
    }
    Machine machine =
        new Machine(
            (int) probe.get("cores"),
            (long) probe.get("memory"),
            Machine.shipped().costs(),
            MeasuredError.UNKNOWN);
    for (Cost cost : Cost.values()) {
      if (read.containsKey(cost.mechanism())) {
        machine = machine.with(cost, Math.round(probe.get(cost.mechanism())));
      }
    }
    return machine;
  }
}
