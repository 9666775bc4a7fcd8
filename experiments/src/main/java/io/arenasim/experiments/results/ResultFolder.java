package io.arenasim.experiments.results;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.DraftFile;
import io.arenasim.io.NewFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A run's files. They are written aside, and appear only once the run has succeeded. */
public final class ResultFolder implements AutoCloseable {
  public static final String SUMMARY = "summary.json";
  public static final String RUN_CONF = "run.conf";
  public static final String METRICS = "metrics.jsonl";
  public static final String DETAILS = "details.json";

  /** The summary comes last: a folder that has it is whole. */
  public static final List<String> FILES = List.of(RUN_CONF, METRICS, DETAILS, SUMMARY);

  private final Map<String, DraftFile> drafts = new LinkedHashMap<>();
  private final NewFolders created;

  public ResultFolder(Path folder) {
    created = new NewFolders(folder);
    FILES.forEach(name -> drafts.put(name, new DraftFile(folder.resolve(name))));
  }

  public Path pending(String name) {
    return requireNonNull(drafts.get(name)).path();
  }

  public void commit(Experiment experiment, RunResult result) throws IOException {
    Files.writeString(pending(RUN_CONF), experiment.toRunConf());
    Files.writeString(pending(DETAILS), JsonText.compact(RunDetails.of(result)) + "\n");
    Files.writeString(pending(SUMMARY), JsonText.pretty(result.summary()));
    for (DraftFile draft : drafts.values()) {
      draft.commit();
    }
  }

  @Override
  public void close() {
    drafts.values().forEach(DraftFile::close);
    created.close();
  }
}
