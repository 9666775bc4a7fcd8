package io.arenasim.host.calibrate;

import static java.util.Objects.requireNonNull;

import io.arenasim.host.Subprocess;
import io.arenasim.io.FailureException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The "KEY VALUE" lines that a measuring program prints. */
public record Readings(Map<String, Double> values) {
  /** Runs the program on glibc's own malloc, with no setting but {@code tunables}. */
  public static Readings of(Path program, List<?> arguments, String tunables) {
    List<String> command = new ArrayList<>(List.of(program.toString()));
    arguments.forEach(argument -> command.add(argument.toString()));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeIf(name -> name.matches("MALLOC_.*|LD_PRELOAD"));
    builder.environment().put("GLIBC_TUNABLES", tunables);
    Subprocess ended = Subprocess.run(builder);
    if (ended.status() != 0) {
      throw new FailureException("measuring failed: " + ended.complaint());
    }
    return parse(ended.output());
  }

  static Readings parse(String text) {
    return new Readings(
        text.lines()
            .map(line -> line.split(" ", 2))
            .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1]))));
  }

  public double get(String key) {
    return requireNonNull(values.get(key), key);
  }
}
