package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;

/** A private folder that is removed when closed, or else when the JVM ends. */
public final class ScratchFolder implements AutoCloseable {
  private final Path path;
  private final Thread remover = new Thread(this::remove);

  private ScratchFolder(Path path) {
    this.path = path;
    Runtime.getRuntime().addShutdownHook(remover);
  }

  /** One among the system's temporary files. */
  public static ScratchFolder create() throws IOException {
    return new ScratchFolder(Files.createTempDirectory("arenasim-"));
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
    remove();
    try {
      Runtime.getRuntime().removeShutdownHook(remover);
    } catch (IllegalStateException alreadyShuttingDown) {
      // The hook finds nothing left to remove.
    }
  }

  private void remove() {
    FileUtils.deleteQuietly(path.toFile());
  }
}
