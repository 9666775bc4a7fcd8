package io.arenasim.experiments.spec;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.io.Quantities;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.workloads.Workload;
import io.arenasim.workloads.generator.GeneratedWorkload;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfReader;
import io.arenasim.workloads.generator.conf.Substitutions;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One run, fully described and checked. Values come, each over the last, from the defaults, the
 * recording, the preset or file, and the overrides. An override's key is an option without its
 * dashes, a tunable's short name, or one of the workload's parameters.
 */
public final class Experiment {
  /** A trimmer that came back faster than a waiting thread wakes would starve it of the lock. */
  public static final long MIN_TRIM_PERIOD_NS = 100_000;

  private static final long MIN_INTERVAL_NS = 1_000;
  private static final long MAX_PERIOD_NS = 1L << 56;

  /** With parameters still unsubstituted, so that overrides reach every use of them. */
  private final ConfNode.Fields conf;

  private final String name;
  private final @Nullable Path trace;
  private final @Nullable Workload generated;
  private final Setup setup;
  private final long seed;
  private final long intervalNs;
  private final long trimEveryNs;
  private final List<String> warnings = new ArrayList<>();

  private Experiment(ConfNode.Fields conf, String name, @Nullable Path trace) {
    this.conf = conf;
    this.name = name;
    this.trace = trace;
    ConfNode.Fields values = Substitutions.substitute(conf);
    setup = SetupKeys.read(values, warnings::add);
    seed = values.get("seed").count(0, Long.MAX_VALUE);
    intervalNs = period(values.get("interval"), "auto", MIN_INTERVAL_NS);
    trimEveryNs = period(values.get("trim-every"), "never", MIN_TRIM_PERIOD_NS);
    generated = trace == null ? new GeneratedWorkload(values, seed) : null;
  }

  /** The experiment for a preset's name, an experiment file or a trace. */
  public static Experiment resolve(
      String workload, Map<String, String> overrides, Consumer<String> warnings) {
    return resolve(Source.find(workload), overrides, warnings);
  }

  /** As {@link #resolve}, with another trace in place of the one that {@code workload} plays. */
  public static Experiment resolveOn(
      Path trace, String workload, Map<String, String> overrides, Consumer<String> warnings) {
    Source source = Source.find(workload);
    return resolve(new Source(source.name(), source.values(), trace), overrides, warnings);
  }

  private static Experiment resolve(
      Source source, Map<String, String> overrides, Consumer<String> warnings) {
    ConfNode.Fields given = source.values();
    ConfNode.Fields changes = changesTo(given, overrides, source.trace(), warnings);
    ConfNode.Fields base = Keys.DEFAULTS;
    if (source.trace() != null) {
      ConfNode.Fields chosen = given.with(changes.values());
      base = base.with(Layers.ofOrigin(Source.originOf(source.trace()), chosen, warnings).values());
    }
    if (changes.has("tunables")) {
      given = given.without(Keys.TUNABLES);
    }
    Experiment experiment =
        new Experiment(over(base, given).with(changes.values()), source.name(), source.trace());
    experiment.warnings.forEach(warnings);
    return experiment;
  }

  /** The process that a trace is replayed in, which needs no workload. */
  public static Setup setupFor(
      TraceOrigin origin, Map<String, String> overrides, Consumer<String> warnings) {
    ConfNode.Fields changes =
        Layers.withTunablesOver(origin, Layers.ofOverrides(overrides, Keys.DEFAULTS), warnings);
    Keys.checkForReplay(changes);
    ConfNode.Fields recorded = Layers.ofOrigin(origin, changes, warnings);
    return SetupKeys.read(Keys.DEFAULTS.with(recorded.values()).with(changes.values()), warnings);
  }

  /**
   * Reads {@link #toRunConf}'s text from an untrusted sender. Nothing in it can make this read a
   * file, URL, resource, variable or property; the trace is {@code trace}, whatever the text says.
   */
  public static Experiment fromRunConf(String text, @Nullable Path trace) {
    ConfNode.Fields given = ConfReader.parse(text, "run.conf");
    Keys.check(given);
    if (given.has("preset")) {
      throw given.get("preset").bad("a job must hold its own steps");
    }
    if (trace != null) {
      Keys.checkForTrace(given);
    } else if (given.has("trace")) {
      throw given.get("trace").bad("the job came without its trace");
    }
    return new Experiment(over(Keys.DEFAULTS, given), given.get("name", "job").text(), trace);
  }

  /** This experiment with some values changed. Only new warnings are told. */
  public Experiment with(Map<String, String> overrides, Consumer<String> warnings) {
    ConfNode.Fields changes = changesTo(conf, overrides, trace, toldBefore -> {});
    Experiment changed = new Experiment(conf.with(changes.values()), name, trace);
    changed.warnings.stream().filter(text -> !this.warnings.contains(text)).forEach(warnings);
    return changed;
  }

  /** The preset's name, or the file's without its folder and extension. */
  public String name() {
    return name;
  }

  public Setup setup() {
    return setup;
  }

  /** The tunables of glibc's other parts that the process had. */
  public List<String> otherTunables() {
    return OtherTunables.in(conf.get("tunables").text());
  }

  public long seed() {
    return seed;
  }

  /** The virtual time between rows of metrics; zero lets the run choose. */
  public long intervalNs() {
    return intervalNs;
  }

  /** The virtual time between a background thread's calls of malloc_trim(0); zero for none. */
  public long trimEveryNs() {
    return trimEveryNs;
  }

  public Optional<Path> trace() {
    return Optional.ofNullable(trace);
  }

  /** The process and host that the trace came from. This reads its header. */
  public TraceOrigin origin() {
    return Source.originOf(trace);
  }

  /** The same trace on the same machine profile, with every setting as it was recorded. */
  public Experiment asRecorded() {
    ConfNode.Fields machine = new ConfNode.Fields(name, Map.of("machine", conf.get("machine")));
    ConfNode.Fields recorded = Layers.ofOrigin(origin(), machine, toldBefore -> {});
    return new Experiment(over(Keys.DEFAULTS.with(recorded.values()), machine), name, trace);
  }

  /** Whether no setting that bears on memory differs. */
  public boolean holdsMemoryAs(Experiment other) {
    return trimEveryNs == other.trimEveryNs
        && SetupKeys.write(setup).toString().equals(SetupKeys.write(other.setup).toString());
  }

  /** The workload, unless it is a {@link #trace}. */
  public Optional<Workload> generated() {
    return Optional.ofNullable(generated);
  }

  /** An experiment file that repeats this run exactly, on any machine that has the trace. */
  public String toRunConf() {
    return RunConf.write(this, conf);
  }

  private static ConfNode.Fields changesTo(
      ConfNode.Fields conf,
      Map<String, String> overrides,
      @Nullable Path trace,
      Consumer<String> warnings) {
    ConfNode.Fields changes = Layers.ofOverrides(overrides, conf);
    if (trace != null) {
      Keys.checkForTrace(changes);
    }
    return changes.has("tunables")
        ? Layers.withTunablesOver(Source.originOf(trace), changes, warnings)
        : changes;
  }

  /** The trace's path is left out, since it may hold what looks like a parameter. */
  private static ConfNode.Fields over(ConfNode.Fields base, ConfNode.Fields given) {
    return new ConfNode.Fields(given.place(), base.with(given.values()).values())
        .without(Keys.FILE_ONLY);
  }

  private static long period(ConfNode node, String wordForZero, long minNs) {
    if (SetupKeys.is(node, wordForZero) || SetupKeys.is(node, "none")) {
      return 0;
    }
    long ns = node.as(Quantities::parseNs);
    if (ns != 0 && (ns < minNs || ns > MAX_PERIOD_NS)) {
      throw node.bad(
          Quantities.formatNs(ns)
              + " is out of range ("
              + Quantities.formatNs(minNs)
              + " to two years)");
    }
    return ns;
  }
}
