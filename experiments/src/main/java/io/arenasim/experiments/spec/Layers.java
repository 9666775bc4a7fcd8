package io.arenasim.experiments.spec;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.io.BadInputException;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Platform;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.workloads.generator.Presets;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfReader;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.LongStream;
import java.util.stream.Stream;

/** The sources of an experiment's values. Only this class reads the files that values name. */
final class Layers {
  private static final String RECORDING = "the recording";

  private static final long MILLI = 1000;

  private Layers() {}

  /** An experiment file, on top of any preset that it names, with its machine profile read in. */
  static ConfNode.Fields ofFile(Path path) {
    ConfNode.Fields file = ConfReader.read(path);
    if (file.has("preset")) {
      ConfNode.Fields preset = file.get("preset").as(Presets::read);
      boolean hasWorkers = file.has("workers") || file.has("groups");
      ConfNode.Fields base = preset.without(hasWorkers ? List.of("workers", "groups") : List.of());
      file = new ConfNode.Fields(file.place(), base.with(file.values()).values());
    }
    Keys.check(file);
    return withMachineRead(file, name -> path.resolveSibling(pathOf(name)));
  }

  /** The command line's values for the experiment in {@code conf}. */
  static ConfNode.Fields ofOverrides(Map<String, String> overrides, ConfNode.Fields conf) {
    Map<String, ConfNode> values = new LinkedHashMap<>();
    overrides.forEach(
        (typed, value) -> {
          String key = typed.strip().toLowerCase(Locale.ROOT).replaceAll("\\p{Cc}", "?");
          values.put(key, new ConfNode.Text(Keys.optionFor(key), value));
        });
    ConfNode.Fields layer = new ConfNode.Fields("--set", values).only(Keys.settable(conf));
    return withMachineRead(layer, Layers::pathOf);
  }

  /** What a recording says of its process, where {@code chosen} says nothing else. */
  static ConfNode.Fields ofOrigin(
      TraceOrigin origin, ConfNode.Fields chosen, Consumer<String> warnings) {
    Map<String, ConfNode> values = new LinkedHashMap<>();
    if (!origin.glibc().isEmpty() && !chosen.has("glibc")) {
      Glibc glibc =
          GlibcNames.nearest(origin.glibc(), text -> warnings.accept("the recording's " + text));
      values.put("glibc", new ConfNode.Text(RECORDING, glibc.name()));
    }
    platformOf(origin.host(), chosen, warnings)
        .forEach((key, text) -> values.put(key, new ConfNode.Text(RECORDING, text)));
    coresOf(origin)
        .forEach(
            (key, count) ->
                values.put(key, new ConfNode.Text(RECORDING + "'s " + key, "" + count)));
    if (!chosen.has("machine")) {
      values.put("machine", HostCosts.of(origin.host(), RECORDING));
    }
    if (!chosen.has("tunables")) {
      values.put("tunables", new ConfNode.Text(RECORDING, inForce(origin.tunables(), warnings)));
    }
    values.put(
        "break-offset", new ConfNode.Text(RECORDING, Long.toString(origin.breakOffsetBytes())));
    return new ConfNode.Fields(RECORDING, values);
  }

  /** The command line's values, with any {@code tunables} laid on top of the recording's. */
  static ConfNode.Fields withTunablesOver(
      TraceOrigin origin, ConfNode.Fields changes, Consumer<String> warnings) {
    if (!changes.has("tunables")) {
      return changes;
    }
    ConfNode given = changes.get("tunables");
    String recorded = inForce(origin.tunables(), warnings);
    String both = given.as(text -> TunableOverlay.of(recorded, text));
    return changes.with(Map.of("tunables", new ConfNode.Text(given.place(), both)));
  }

  /** Affinity and a quota limit how many threads run at once, but not how many arenas there are. */
  private static Map<String, Long> coresOf(TraceOrigin origin) {
    long online = origin.cores();
    long quota = (origin.host().quotaMilliCores() + MILLI - 1) / MILLI;
    long usable =
        LongStream.of(online, origin.host().affinityCores(), quota)
            .filter(count -> count > 0)
            .min()
            .orElse(0);
    if (usable == 0) {
      return Map.of();
    }
    return online > usable
        ? Map.of("cores", usable, "host-cores", online)
        : Map.of("cores", usable);
  }

  /** Another architecture would not have the recorded one's pages. */
  private static Map<String, String> platformOf(
      RecordedHost host, ConfNode.Fields chosen, Consumer<String> warnings) {
    Map<String, String> keys = new LinkedHashMap<>();
    if (Stream.of(HugePageMode.values())
        .anyMatch(mode -> mode.toString().equals(host.hugePages()))) {
      keys.put("thp", host.hugePages());
    }
    if (host.architecture().isEmpty() || chosen.has("arch")) {
      return keys;
    }
    try {
      keys.put("arch", Architecture.named(host.architecture()).toString());
      if (host.pageBytes() != 0) {
        keys.put("page-size", Long.toString(Platform.parsePageBytes("" + host.pageBytes())));
      }
    } catch (BadInputException e) {
      warnings.accept("the recording's machine is not modelled: " + e.getMessage());
    }
    return keys;
  }

  static Path pathOf(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException e) {
      throw new BadInputException(BadInputException.quote(name) + " is not a file's name");
    }
  }

  /** A recorded process ran in spite of any setting that its glibc could not read. */
  private static String inForce(String recorded, Consumer<String> warnings) {
    List<String> readable = new ArrayList<>();
    for (String setting : recorded.split(":", -1)) {
      try {
        Tunables.parse(setting);
        readable.add(setting);
      } catch (BadInputException e) {
        warnings.accept("ignoring a tunable of the recording: " + e.getMessage());
      }
    }
    return String.join(":", readable);
  }

  private static ConfNode.Fields withMachineRead(
      ConfNode.Fields layer, Function<String, Path> locate) {
    if (!(layer.values().get("machine") instanceof ConfNode.Text name)) {
      return layer;
    }
    return layer.with(Map.of("machine", name.as(text -> ConfReader.read(locate.apply(text)))));
  }
}
