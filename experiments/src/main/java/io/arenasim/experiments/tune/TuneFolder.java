package io.arenasim.experiments.tune;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.FailureException;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.experiments.run.ResultFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;

/** Where tune's results go. {@code tune.json} comes last: a folder that has it is whole. */
public final class TuneFolder {
  private static final String RESULT = "tune.json";

  private final Path root;

  /** Refuses a folder that cannot be written or, unless forced, holds results. Changes nothing. */
  public TuneFolder(Path root, boolean isForced) {
    this.root = root;
    Path existing = root.toAbsolutePath();
    while (!Files.exists(existing)) {
      existing = requireNonNull(existing.getParent());
    }
    if (!Files.isDirectory(existing) || !Files.isWritable(existing)) {
      throw new BadInputException(root + ": not a folder that can be written");
    }
    if (!isForced && files().stream().anyMatch(Files::exists)) {
      throw new BadInputException(
          root + " holds earlier results; choose another --out, or replace them with --force");
    }
  }

  public void commit(String json) {
    try {
      Path partial = Files.writeString(root.resolve("." + RESULT + ".partial"), json);
      Files.move(partial, root.resolve(RESULT), StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw new FailureException("cannot write the results to " + root + ": " + e.getMessage(), e);
    }
  }

  Path baseline() {
    return root.resolve("baseline");
  }

  Path predicted() {
    return root.resolve("predicted");
  }

  /** Removes what an earlier tune wrote, and no other file. */
  void clear() {
    try {
      for (Path file : files()) {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw BadInputException.of(root, e);
    }
  }

  private List<Path> files() {
    List<Path> files = new ArrayList<>(List.of(root.resolve(RESULT), root.resolve("report.html")));
    for (String name : ResultFolder.FILES) {
      files.add(baseline().resolve(name));
      files.add(predicted().resolve(name));
    }
    return files;
  }
}
