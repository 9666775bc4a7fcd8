package io.arenasim.experiments.sweep;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.json.Stored;
import io.arenasim.io.BadInputException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** sweep.json: which sweep a folder holds, for resuming it and for its report. */
public record Manifest(
    @Stored.Format(FORMAT) long format,
    String version,
    String command,
    Map<String, List<String>> varied,
    List<Long> seeds,
    @Stored.Count long runs,
    String fingerprint) {

  private static final long FORMAT = 1;

  /** What can be read of a manifest in any format. */
  private record Heading(long format) {}

  static Manifest of(Plan plan, String command) {
    Map<String, List<String>> varied = new LinkedHashMap<>();
    plan.varied().forEach(axis -> varied.put(axis.key(), axis.values()));
    return new Manifest(
        FORMAT, Build.version(), command, varied, plan.seeds(), plan.size(), plan.fingerprint());
  }

  String toJson() {
    return JsonText.pretty(this);
  }

  /** What {@code file} describes instead of this sweep; empty when it is this one. */
  Optional<String> conflictWith(Path file) {
    Manifest stored;
    try {
      long storedFormat = JsonInput.read(file, Heading.class).format();
      if (storedFormat > FORMAT) {
        return Optional.of("a sweep in format " + storedFormat + ", which needs a newer arenasim");
      }
      stored = JsonInput.read(file, Manifest.class);
    } catch (BadInputException e) {
      return Optional.of("a damaged " + file.getFileName());
    }
    if (!version.equals(stored.version)) {
      String maker = BadInputException.quote(stored.version);
      return Optional.of("a sweep made by arenasim " + maker + ", whose results may differ");
    }
    return fingerprint.equals(stored.fingerprint)
        ? Optional.empty()
        : Optional.of("a different sweep (its command is in " + file.getFileName() + ")");
  }
}
