package io.arenasim.experiments.spec;

import io.arenasim.arenas.Glibc;
import io.arenasim.arenas.Tunables;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.workloads.generator.Presets;
import io.arenasim.workloads.generator.conf.ConfReader;
import io.arenasim.workloads.generator.conf.Node;
import io.arenasim.workloads.trace.TraceOrigin;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;

/** The sources of an experiment's values. Only this class reads the files that values name. */
final class Layers {
  private static final String RECORDING = "the recording";

  private Layers() {}

  /** An experiment file, on top of any preset that it names, with its machine profile read in. */
  static Node.Fields ofFile(Path path) {
    Node.Fields file = ConfReader.read(path);
    if (file.has("preset")) {
      Node.Fields preset = file.get("preset").as(Presets::read);
      boolean hasWorkers = file.has("workers") || file.has("groups");
      Node.Fields base = preset.without(hasWorkers ? List.of("workers", "groups") : List.of());
      file = new Node.Fields(file.place(), base.with(file.values()).values());
    }
    Keys.check(file);
    return withMachineRead(file, name -> path.resolveSibling(pathOf(name)));
  }

  /** The command line's values for the experiment in {@code conf}. */
  static Node.Fields ofOverrides(Map<String, String> overrides, Node.Fields conf) {
    Map<String, Node> values = new LinkedHashMap<>();
    overrides.forEach(
        (typed, value) -> {
          String key = typed.strip().toLowerCase(Locale.ROOT).replaceAll("\\p{Cc}", "?");
          values.put(key, new Node.Text(Keys.optionFor(key), value));
        });
    Node.Fields layer = new Node.Fields("--set", values).only(Keys.settable(conf));
    return withMachineRead(layer, Layers::pathOf);
  }

  /** What a recording says of its process, where {@code chosen} says nothing else. */
  static Node.Fields ofOrigin(TraceOrigin origin, Node.Fields chosen, Consumer<String> warnings) {
    Map<String, Node> values = new LinkedHashMap<>();
    if (!origin.glibc().isEmpty() && !chosen.has("glibc")) {
      String nearest = Glibc.nearest(origin.glibc()).toString();
      if (!nearest.equals(origin.glibc())) {
        warnings.accept(
            "recorded with glibc "
                + BadInputException.quote(origin.glibc())
                + ", which is not modelled; using the nearest, "
                + nearest);
      }
      values.put("glibc", new Node.Text(RECORDING, nearest));
    }
    if (origin.cores() > 0) {
      values.put("cores", new Node.Text(RECORDING + "'s cores", Integer.toString(origin.cores())));
    }
    if (!chosen.has("tunables")) {
      values.put("tunables", new Node.Text(RECORDING, inForce(origin.tunables(), warnings)));
    }
    values.put("break-offset", new Node.Text(RECORDING, Long.toString(origin.breakOffsetBytes())));
    return new Node.Fields(RECORDING, values);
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
        Tunables.parse(setting, unused -> {});
        readable.add(setting);
      } catch (BadInputException e) {
        warnings.accept("ignoring a tunable of the recording: " + e.getMessage());
      }
    }
    return String.join(":", readable);
  }

  private static Node.Fields withMachineRead(Node.Fields layer, Function<String, Path> locate) {
    if (!(layer.values().get("machine") instanceof Node.Text name)) {
      return layer;
    }
    return layer.with(Map.of("machine", name.as(text -> ConfReader.read(locate.apply(text)))));
  }
}
