package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.experiments.replay.Oracle;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs experiments for tests. */
public final class TestRuns {
  public static final ActorSystem<?> SYSTEM = Oracle.LOCAL.system();

  private TestRuns() {}

  /** {@code settings} are KEY=VALUE words. */
  public static Experiment experiment(Object workload, String settings) {
    Map<String, String> overrides = new LinkedHashMap<>();
    Stream.of(settings.split(" "))
        .filter(word -> !word.isEmpty())
        .map(word -> word.split("=", 2))
        .forEach(pair -> overrides.put(pair[0], pair[1]));
    return Experiment.resolve(workload.toString(), overrides, warning -> {});
  }

  public static RunResult run(Object workload, String settings) {
    return Runs.execute(SYSTEM, experiment(workload, settings), null, RunWatcher.NONE);
  }

  static RunResult emit(Experiment experiment, Path trace) throws IOException {
    try (TextTraceWriter writer = new TextTraceWriter(Files.newOutputStream(trace))) {
      TraceEmitter emitter = new TraceEmitter(writer);
      RunResult result = Runs.execute(SYSTEM, experiment, null, watching(emitter));
      emitter.finish();
      return result;
    }
  }

  public static RunWatcher watching(RunWatcher.Journal journal) {
    return new RunWatcher() {
      @Override
      public List<Journal> journals() {
        return List.of(journal);
      }
    };
  }

  static List<Map<String, Object>> metrics(Path folder, String type) throws IOException {
    List<Map<String, Object>> rows = new ArrayList<>();
    for (String line : Files.readAllLines(folder.resolve(ResultFolder.METRICS))) {
      rows.add(JSON.std.mapFrom(line));
    }
    return rows.stream().filter(row -> row.get("type").equals(type)).toList();
  }
}
