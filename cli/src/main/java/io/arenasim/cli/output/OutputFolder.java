package io.arenasim.cli.output;

import io.arenasim.io.BadInputException;
import io.arenasim.io.ExitCleanup;
import io.arenasim.io.NewFolders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Chooses the folder for a command's results, so that none are overwritten unasked. */
public final class OutputFolder {
  private static final Path PARENT = Path.of("arenasim-out");

  private OutputFolder() {}

  /** The user's folder, unless it holds any of {@code files} and {@code force} is off. */
  public static Path checked(Path folder, List<String> files, boolean force) {
    for (String name : files) {
      if (!force && Files.exists(folder.resolve(name))) {
        throw new BadInputException(
            folder
                + ": already holds "
                + name
                + "; choose another --out, or replace it with --force");
      }
    }
    return folder;
  }

  /**
   * Creates the first of {@code arenasim-out/NAME-1}, {@code NAME-2}... that does not exist. If it
   * is still empty when the JVM ends, it is removed.
   */
  public static Path claim(String name) {
    Path folder = createNumbered(name);
    ExitCleanup.of(() -> releaseIfEmpty(folder));
    return folder;
  }

  private static Path createNumbered(String name) {
    String stem = name.replaceAll("[^\\w.-]", "_");
    try {
      NewFolders.create(PARENT);
      for (int number = 1; ; number++) {
        Path folder = PARENT.resolve(stem + "-" + number);
        // mkdir is atomic, so commands started side by side get a folder each.
        if (folder.toFile().mkdir()) {
          return folder;
        }
        if (!Files.exists(folder)) {
          return Files.createDirectory(folder);
        }
      }
    } catch (IOException e) {
      throw BadInputException.of(PARENT, e);
    }
  }

  /** Removes a claimed folder if nothing came of it. */
  public static void releaseIfEmpty(Path claimed) {
    if (claimed.toFile().delete()) {
      PARENT.toFile().delete();
    }
  }
}
