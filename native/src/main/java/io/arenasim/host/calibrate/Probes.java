package io.arenasim.host.calibrate;

import static java.util.Objects.requireNonNull;

import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.FailureException;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;

/** Measures this host's machine profile with small native probes, one for each mechanism. */
public final class Probes {
  /** The headers that the model visits, on average, in the calls of the two malloc probes. */
  private static final int TOP_CALL_STEPS = 3;

  private static final int MERGING_FREE_STEPS = 8;

  private Probes() {}

  /** Takes about ten seconds, and needs an otherwise idle machine. */
  public static Machine measure(Consumer<String> warnings) {
    ProcessBuilder probes =
        new ProcessBuilder(NativeTool.executable(Probes.class, "/probes/probes.c").toString());
    probes
        .environment()
        .keySet()
        .removeIf(name -> name.matches("MALLOC_.*|GLIBC_TUNABLES|LD_PRELOAD"));
    Subprocess ended = Subprocess.run(probes);
    if (ended.status() != 0) {
      throw new FailureException("the probes failed: " + ended.complaint());
    }
    return profileOf(ended.output(), warnings);
  }

  static Machine profileOf(String readings, Consumer<String> warnings) {
    Map<String, Double> read = new HashMap<>();
    readings
        .lines()
        .map(line -> line.split(" ", 2))
        .forEach(words -> read.put(words[0], Double.valueOf(words[1])));
    ToDoubleFunction<String> probe = name -> requireNonNull(read.get(name), name);
    double topCallNs = probe.applyAsDouble("top-call");
    double stepNs =
        Math.max(0, probe.applyAsDouble("merging-free") - topCallNs)
            / (MERGING_FREE_STEPS - TOP_CALL_STEPS);
    double lockedEntryNs = probe.applyAsDouble("tcache-call") + 2 * probe.applyAsDouble("atomic");
    read.put("chunk-step", stepNs * 1000);
    read.put("arena-call", topCallNs - lockedEntryNs - TOP_CALL_STEPS * stepNs);
    if (read.containsKey("waking-call")) {
      read.put(
          "futex-wake", probe.applyAsDouble("waking-call") - probe.applyAsDouble("futex-call"));
    } else {
      warnings.accept(
          "only one core is available, so the costs between cores are the shipped ones");
    }
    long[] costs = Machine.shipped().costs();
    for (Cost cost : Cost.values()) {
      Double measured = read.get(cost.mechanism());
      if (measured != null) {
        costs[cost.ordinal()] = Math.max(1, Math.round(measured));
      }
    }
    return new Machine(
        (int) probe.applyAsDouble("cores"), (long) probe.applyAsDouble("memory"), costs);
  }
}
