package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.io.FileUtils;

/**
 * A file or folder that is written under a hidden name beside its target, and renamed when it is
 * whole. A draft that is never committed is removed when closed, or else when the JVM ends.
 */
public final class DraftFile implements AutoCloseable {
  private static final Set<DraftFile> OPEN = ConcurrentHashMap.newKeySet();
  private static final AtomicLong COUNT = new AtomicLong();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(() -> OPEN.forEach(DraftFile::close)));
    } catch (IllegalStateException alreadyShuttingDown) {
      // Each draft's owner still closes it, if it gets that far.
    }
  }

  private final Path target;
  private final Path path;

  /** Chooses the draft's name, and creates nothing. */
  public DraftFile(Path target) {
    this.target = target;
    // A secure random name would cost a short run more than all its files. The clock tells apart
    // containers that share a folder and a process id.
    String unique =
        ProcessHandle.current().pid() + "-" + COUNT.incrementAndGet() + "-" + System.nanoTime();
    path = target.resolveSibling(".arenasim-" + unique + ".partial");
    OPEN.add(this);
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
    FileUtils.deleteQuietly(path.toFile());
    OPEN.remove(this);
  }
}
