package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.FileUtils;

/**
 * A file or folder that is written under a hidden name beside its target, and renamed when it is
 * whole. A draft that is never committed is removed when closed, or else when the JVM ends.
 */
public final class DraftFile implements AutoCloseable {
  private static final AtomicLong COUNT = new AtomicLong();

  private final Path target;
  private final Path path;
  private final ExitCleanup removal;

  /** Chooses the draft's name, and creates nothing. */
  public DraftFile(Path target) {
    this.target = target;
    // A secure random name would cost a short run more than all its files. The clock tells apart
    // containers that share a folder and a process id.
    String unique =
        ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet() + "-" + System.nanoTime();
    Path draft = target.resolveSibling(".arenasim-" + unique + ".partial");
    path = draft;
    removal = ExitCleanup.of(() -> FileUtils.deleteQuietly(draft.toFile()));
  }

  /** Replaces {@code target} with this text at a stroke. */
  public static void write(Path target, String text) throws IOException {
    try (DraftFile draft = new DraftFile(target)) {
      Files.writeString(draft.path(), text);
      draft.commit();
    }
  }

  /** Gives a finished file or folder its final name, which must be on the same file system. */
  public static void publish(Path finished, Path target) throws IOException {
    Files.move(finished, target, StandardCopyOption.ATOMIC_MOVE);
  }

  /** Where to write. */
  public Path path() {
    return path;
  }

  public void commit() throws IOException {
    publish(path, target);
  }

  @Override
  public void close() {
    removal.close();
  }
}
