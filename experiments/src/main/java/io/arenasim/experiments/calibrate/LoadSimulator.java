package io.arenasim.experiments.calibrate;

import akka.actor.typed.ActorSystem;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.host.calibrate.Load;
import io.arenasim.machine.Machine;
import java.util.HashMap;
import java.util.Map;

/** Simulates the loads that were really run. */
public record LoadSimulator(ActorSystem<?> system) {
  /** Enough for every thread of a load to have an arena of its own. */
  private static final String HOST_CORES = "64";

  /** A load's time and sleeps with one arena. */
  record Together(double ns, double sleeps) {}

  /** What {@code machine} predicts for the load that {@code real} timed. */
  public Load.Timing predict(Machine machine, Load.Timing real) {
    Together together = together(machine, real.load(), real.pauseNs());
    double apartNs = apartNs(machine, real.load(), real.pauseNs());
    return new Load.Timing(real.load(), apartNs, together.ns(), together.sleeps(), real.pauseNs());
  }

  double apartNs(Machine machine, Load load, double pauseNs) {
    return (double) run(machine, load, pauseNs, Map.of()).virtualNs();
  }

  Together together(Machine machine, Load load, double pauseNs) {
    RunResult run = run(machine, load, pauseNs, Map.of("arena_max", "1"));
    return new Together((double) run.virtualNs(), (double) run.end().refusals().sleeps());
  }

  /** {@code settings} are an experiment's keys. */
  public RunResult run(Machine machine, Load load, double pauseNs, Map<String, String> settings) {
    Map<String, String> keys = new HashMap<>(settings);
    keys.put("cores", Integer.toString(load.cores()));
    keys.put("host-cores", HOST_CORES);
    keys.put("threads", Integer.toString(load.threads()));
    keys.put("calls", Long.toString(load.calls()));
    keys.put("size", load.minBytes() + ".." + load.maxBytes());
    keys.put("pause", Math.round(pauseNs) + "ns");
    keys.put("interval", "1s");
    if (load.preset().equals(Load.CHURN)) {
      keys.put("slots", Integer.toString(load.blocks()));
    } else {
      keys.put("batch", Integer.toString(load.blocks()));
    }
    StringBuilder conf =
        new StringBuilder(Experiment.resolve(load.preset(), keys, warning -> {}).toRunConf());
    machine.entries().forEach((key, value) -> conf.append("machine." + key + " = " + value + "\n"));
    return Runs.executeOneOfMany(
        system, Experiment.fromRunConf(conf.toString(), null), null, RunWatcher.NONE);
  }
}
