package io.arenasim.experiments.sweep;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.experiments.results.Json;
import io.arenasim.io.BadInputException;
import io.arenasim.io.TextInput;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

/** sweep.json: which sweep a folder holds, for resuming it and for its report. */
final class Manifest {
  private static final int FORMAT = 1;
  private static final int MAX_BYTES = 16 << 20;

  private final Map<String, Object> entries = new LinkedHashMap<>();

  Manifest(Plan plan, String command) {
    Map<String, List<String>> varied = new LinkedHashMap<>();
    plan.varied().forEach(axis -> varied.put(axis.key(), axis.values()));
    entries.put("format", FORMAT);
    entries.put("version", Build.version());
    entries.put("command", command);
    entries.put("varied", varied);
    entries.put("seeds", plan.seeds());
    entries.put("runs", plan.size());
    entries.put("fingerprint", plan.fingerprint());
  }

  String toJson() {
    return Json.pretty(entries);
  }

  /** What {@code file} describes instead of this sweep; empty when it is this one. */
  Optional<String> conflictWith(Path file) {
    Map<String, Object> stored;
    try {
      stored = JSON.std.mapFrom(TextInput.read(file, MAX_BYTES));
    } catch (IOException e) {
      stored = null;
    }
    if (stored == null || !(stored.get("format") instanceof Integer format)) {
      return Optional.of("a damaged " + file.getFileName());
    }
    if (format > FORMAT) {
      return Optional.of("a sweep in format " + format + ", which needs a newer arenasim");
    }
    if (!Build.version().equals(stored.get("version"))) {
      String version = BadInputException.quote(String.valueOf(stored.get("version")));
      return Optional.of("a sweep made by arenasim " + version + ", whose results may differ");
    }
    return Objects.equals(entries.get("fingerprint"), stored.get("fingerprint"))
        ? Optional.empty()
        : Optional.of("a different sweep (its command is in " + file.getFileName() + ")");
  }
}
