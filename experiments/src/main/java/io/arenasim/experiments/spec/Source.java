package io.arenasim.experiments.spec;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.PipeCopies;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.workloads.generator.Presets;
import io.arenasim.workloads.generator.conf.ConfNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a WORKLOAD argument names: the values that it gives, and the trace that it plays if any. */
record Source(String name, ConfNode.Fields values, @Nullable Path trace) {
  /** A preset's name wins over a file's, which {@code ./} selects. */
  static Source find(String workload) {
    String preset = workload.toLowerCase(Locale.ROOT);
    if (Presets.NAMES.contains(preset)) {
      return new Source(preset, Presets.read(preset), null);
    }
    Path path = Layers.pathOf(workload);
    if (!Files.exists(path) && !workload.contains("/") && !workload.contains(".")) {
      throw Names.unknown("preset or file", workload, Presets.NAMES);
    }
    String name = String.valueOf(path.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "");
    if (Traces.isTrace(rereadable(path))) {
      return new Source(name, new ConfNode.Fields(workload, Map.of()), path);
    }
    ConfNode.Fields file = Layers.ofFile(path);
    Path trace = null;
    if (file.has("trace")) {
      Keys.checkForTrace(file);
      trace = file.get("trace").as(text -> rereadable(path.resolveSibling(Layers.pathOf(text))));
    }
    return new Source(file.get("name", name).text().replaceAll("[\\p{Cc}/]", "_"), file, trace);
  }

  /** Unknown if there is no trace. */
  static TraceOrigin originOf(@Nullable Path trace) {
    if (trace == null) {
      return TraceOrigin.UNKNOWN;
    }
    try (TraceReader reader = Traces.open(trace)) {
      return reader.origin();
    }
  }

  /** A run reads its input more than once, so a pipe is copied. */
  private static Path rereadable(Path path) {
    if (!Files.exists(path)) {
      throw new BadInputException(path + ": no such file or folder");
    }
    if (Files.isDirectory(path)) {
      throw new BadInputException(path + ": is a folder, not an experiment file or a trace");
    }
    if (!Files.isRegularFile(path)) {
      PipeCopies.take(path);
    }
    return path;
  }
}
