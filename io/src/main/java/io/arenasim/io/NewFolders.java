package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * A folder and any parents that had to be made for it. Those that stayed empty are removed when it
 * is closed, or else when the JVM ends.
 */
public final class NewFolders implements AutoCloseable {
  private final ExitCleanup removal;

  public NewFolders(Path folder) {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException(folder + ": not a folder");
    }
    List<Path> missing = new ArrayList<>();
    for (Path at = folder.toAbsolutePath();
        at != null && Files.notExists(at);
        at = at.getParent()) {
      missing.add(at);
    }
    // Only an empty folder can be deleted, so results and other people's files stay.
    removal = ExitCleanup.of(() -> missing.forEach(made -> made.toFile().delete()));
    try {
      create(folder);
    } catch (IOException e) {
      removal.close();
      throw BadInputException.of(folder, e);
    }
  }

  /**
   * Makes a folder that is to stay. Use this for {@link Files#createDirectories}, which before JDK
   * 17.0.14 refuses a symbolic link to a folder.
   */
  public static Path create(Path folder) throws IOException {
    return Files.isDirectory(folder) ? folder : Files.createDirectories(folder);
  }

  @Override
  public void close() {
    removal.close();
  }
}
