package io.arenasim.experiments.run;

import io.arenasim.experiments.spec.Experiment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** A run's files. They are written aside, and appear only once the run has succeeded. */
public final class ResultFolder implements AutoCloseable {
  public static final String SUMMARY = "summary.json";
  public static final String RUN_CONF = "run.conf";
  public static final String METRICS = "metrics.jsonl";
  public static final String DETAILS = "details.json";

  /** The summary comes last: a folder that has it is whole. */
  public static final List<String> FILES = List.of(RUN_CONF, METRICS, DETAILS, SUMMARY);

  private final Path folder;
  private final NewFolders created;
  private final Thread onInterrupt = new Thread(this::discard);

  ResultFolder(Path folder) {
    this.folder = folder;
    created = new NewFolders(folder);
    Runtime.getRuntime().addShutdownHook(onInterrupt);
  }

  Path pending(String name) {
    return folder.resolve("." + name + "." + ProcessHandle.current().pid() + ".partial");
  }

  void commit(Experiment experiment, RunResult result) throws IOException {
    Files.writeString(pending(RUN_CONF), experiment.toRunConf());
    Files.writeString(pending(DETAILS), Json.compact(Details.of(result)) + "\n");
    Files.writeString(pending(SUMMARY), Json.pretty(result.summary()));
    for (String name : FILES) {
      Files.move(pending(name), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
    }
  }

  @Override
  public void close() {
    discard();
    try {
      Runtime.getRuntime().removeShutdownHook(onInterrupt);
    } catch (IllegalStateException e) {
      // The JVM is already shutting down, and the hook has nothing left to do.
    }
  }

  private void discard() {
    FILES.forEach(name -> pending(name).toFile().delete());
    created.close();
  }
}
