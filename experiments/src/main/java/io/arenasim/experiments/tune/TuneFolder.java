package io.arenasim.experiments.tune;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Where tune's results go. {@code tune.json} comes last: a folder that has it is whole. */
public final class TuneFolder {
  private static final String RESULT = "tune.json";
  private static final String BASELINE = "baseline";
  private static final String PREDICTED = "predicted";

  /** Everything that tune writes, relative to its folder. */
  public static final List<String> FILES =
      Stream.concat(
              Stream.of(RESULT, "report.html"),
              ResultFolder.FILES.stream()
                  .flatMap(name -> Stream.of(BASELINE + "/" + name, PREDICTED + "/" + name)))
          .toList();

  private final Path root;

  /** Refuses, before the search rather than after it, a folder that cannot be written. */
  public TuneFolder(Path root) {
    this.root = root;
    Path existing = root.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInputException(root + ": not a folder that can be written");
    }
  }

  public void commit(String json) {
    try {
      DraftFile.write(root.resolve(RESULT), json);
    } catch (IOException e) {
      throw new FailureException("cannot write the results to " + root + ": " + e.getMessage(), e);
    }
  }

  public Path baseline() {
    return root.resolve(BASELINE);
  }

  Path predicted() {
    return root.resolve(PREDICTED);
  }

  /** Removes what an earlier tune wrote, and no other file. */
  void clear() {
    try {
      for (String name : FILES) {
        Files.deleteIfExists(root.resolve(name));
      }
    } catch (IOException e) {
      throw BadInputException.of(root, e);
    }
  }
}
