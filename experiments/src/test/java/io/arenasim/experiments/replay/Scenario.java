package io.arenasim.experiments.replay;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.traces.TraceOrigin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A short trace and the process to play it in. Semicolons may stand for line ends. */
public record Scenario(String calls, Setup setup) {
  public static Scenario of(String calls, String... keysAndValues) {
    Map<String, String> keys = new LinkedHashMap<>(Map.of("cores", "" + RealGlibc.cores()));
    for (int at = 0; at < keysAndValues.length; at += 2) {
      keys.put(keysAndValues[at], keysAndValues[at + 1]);
    }
    return new Scenario(
        calls.replace(';', '\n') + "\n",
        Experiment.setupFor(TraceOrigin.UNKNOWN, keys, warning -> {}));
  }

  /** For a process like the one in which this build's replayer runs. */
  static Scenario of(RealBuild build, String calls, String... keysAndValues) {
    String[] keys =
        Stream.concat(Stream.of("glibc", build.glibc().name()), Stream.of(keysAndValues))
            .toArray(String[]::new);
    Scenario scenario = of(calls, keys);
    return new Scenario(scenario.calls, scenario.setup.on(build.real().platform()));
  }

  public Path writeInto(Path folder) throws IOException {
    return Files.writeString(folder.resolve("t.trace"), calls);
  }

  public List<String> model(Path folder) throws IOException {
    return Oracle.listing(writeInto(folder), setup).lines().toList();
  }

  List<String> real(Path folder) throws IOException {
    Path listing = folder.resolve("real");
    new RealBuild(setup.glibc(), setup.platform().architecture(), false)
        .real()
        .replay(writeInto(folder), setup, listing);
    return Files.readAllLines(listing);
  }

  /** A line of the model's, without the address that a real process would not share. */
  static String withoutFaultAddress(String line) {
    return line.replaceFirst("^(killed sigsegv line=\\d+).*", "$1");
  }
}
