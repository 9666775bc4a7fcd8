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
import java.util.SplittableRandom;
import java.util.TreeMap;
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

  /** A short experiment whose threads mostly can part. Odd seeds have the other arena policy. */
  public static Experiment random(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int threads = random.nextInt(2, 9);
    boolean hunts = seed % 2 == 1;
    String preset = oneOf(random, "churn", "churn", "churn", "larson", "glibc-bench");
    String settings =
        String.join(
            " ",
            "seed=" + seed,
            "calls=" + random.nextInt(16_000, 32_000),
            "threads=" + threads,
            "cores=" + (random.nextInt(4) == 0 ? random.nextInt(1, threads) : threads + 1),
            "slots=" + oneOf(random, "2", "8", hunts ? "4" : "64"),
            "size="
                + oneOf(
                    random, hunts ? "1100" : "16..200", "2K..4K", "2K..4K", "500..40K", "1K..200K"),
            hunts ? "arena-policy=on-contention" : "arena_max=" + random.nextInt(2, 12),
            preset.equals("larson") ? "refills=" + random.nextInt(200, 2_000) : "",
            preset.equals("churn") ? "pause=" + oneOf(random, "none", "0ns..300ns", "5us") : "",
            oneOf(random, "", "", "", "trim-every=300us", "interval=50us", "rlimit-as=300M"));
    return experiment(preset, settings);
  }

  private static String oneOf(SplittableRandom random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** What a run wrote, by file. */
  public static Map<String, String> textsIn(Path folder) throws IOException {
    Map<String, String> texts = new TreeMap<>();
    for (String name : ResultFolder.FILES) {
      texts.put(name, Files.readString(folder.resolve(name)));
    }
    return texts;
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
