package io.arenasim.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.output.ProxyOutputStream;

/** A private folder that is removed when closed, or else when the JVM ends. */
public final class ScratchFolder implements AutoCloseable {
  private static final String ANOTHER_FOLDER =
      "; name another folder with JAVA_OPTS=-Djava.io.tmpdir=DIR";

  private final Path path;
  private final ExitCleanup removal;
  private final long roomBytes;
  private long writtenBytes;

  private ScratchFolder(Path path) {
    this.path = path;
    this.roomBytes = path.toFile().getUsableSpace() / 2;
    this.removal = ExitCleanup.of(() -> FileUtils.deleteQuietly(path.toFile()));
  }

  /** One among the system's temporary files. */
  public static ScratchFolder create() throws IOException {
    try {
      return new ScratchFolder(Files.createTempDirectory("arenasim-"));
    } catch (IOException e) {
      String folder = "the temporary folder " + System.getProperty("java.io.tmpdir");
      throw new IOException(BadInputException.of(folder, e).getMessage() + ANOTHER_FOLDER, e);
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

  /**
   * Writes a file whose size depends on the input. All of these together may take half of the space
   * that was free, since a small compressed file could otherwise fill the disk for everybody.
   */
  public OutputStream newOutputStream(Path file) throws IOException {
    return new ProxyOutputStream(Files.newOutputStream(file)) {
      @Override
      protected void beforeWrite(int bytes) throws IOException {
        writtenBytes += bytes;
        if (writtenBytes > roomBytes) {
          throw new IOException(
              "this needs over %s, half of the free space in %s%s"
                  .formatted(Quantities.formatBytes(roomBytes), path.getParent(), ANOTHER_FOLDER));
        }
      }
    };
  }

  public Path path() {
    return path;
  }

  @Override
  public void close() {
    removal.close();
  }
}
