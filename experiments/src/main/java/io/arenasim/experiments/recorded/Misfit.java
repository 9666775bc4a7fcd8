package io.arenasim.experiments.recorded;

import static io.arenasim.io.Quantities.formatBytes;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.json.Stored;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;

/**
 * A recording whose real RSS the simulation misses, even under the recorded settings.
 *
 * @param moment "peak" or "end"
 */
public record Misfit(
    @Stored.Format(FORMAT) long format,
    String moment,
    @Stored.Count long simulatedBytes,
    @Stored.Count long recordedBytes,
    String likelyCause) {
  /** A folder of results has this file only if there is a misfit. */
  public static final String FILE = "misfit.json";

  static final long FORMAT = 1;

  public static Optional<Misfit> storedIn(Path folder) {
    Path file = folder.resolve(FILE);
    return Files.exists(file) ? Optional.of(JsonInput.read(file, Misfit.class)) : Optional.empty();
  }

  public String warning() {
    return "The simulation does not match the recording, so its figures may not apply. Under the"
        + " recorded settings it gives %s at the %s, and the real RSS was %s. Likely cause: %s."
            .formatted(
                formatBytes(simulatedBytes), moment, formatBytes(recordedBytes), likelyCause);
  }
}
