package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** A folder and any parents that had to be made for it. Closing removes those that stayed empty. */
public final class NewFolders implements AutoCloseable {
  private final List<Path> created = new ArrayList<>();

  public NewFolders(Path folder) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": not a folder");
    }
    for (Path at = folder.toAbsolutePath();
        at != null && Files.notExists(at);
        at = at.getParent()) {
      created.add(at);
    }
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw BadInputException.of(folder, e);
    }
  }

  @Override
  public void close() {
    // Only an empty folder can be deleted, so results and other people's files stay.
    created.forEach(made -> made.toFile().delete());
  }
}
