package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A private folder that is removed when closed, or else when the JVM ends. */
public final class ScratchFolder implements AutoCloseable {
  private final Path path;
  private final ExitCleanup removal;

  private ScratchFolder(Path path) {
    this.path = path;
    this.removal = ExitCleanup.of(() -> FileUtils.deleteQuietly(path.toFile()));
  }

  /** One among the system's temporary files. */
  public static ScratchFolder create() throws IOException {
    try {
      return new ScratchFolder(Files.createTempDirectory("arenasim-"));
    } catch (IOException e) {
      String folder = "the temporary folder " + System.getProperty("java.io.tmpdir");
      throw new IOException(
          BadInputException.of(folder, e).getMessage()
              + "; name another with JAVA_OPTS=-Djava.io.tmpdir=DIR",
          e);
    }
  }

  /** One from which a finished file can be renamed to {@code file}. */
  public static ScratchFolder beside(Path file) throws IOException {
    Path folder = file.toAbsolutePath().resolveSibling(".");
    return new ScratchFolder(Files.createTempDirectory(folder, ".arenasim-"));
  }

  public Path resolve(String name) {
    return path.resolve(name);
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    removal.close();
  }
}
