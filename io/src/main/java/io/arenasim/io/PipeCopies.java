package io.arenasim.io;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.IOUtils;

/**
 * Lets a pipe be read many times, by copying it into the temporary folder until the JVM ends. The
 * pipe keeps its name in messages and results; only those who open it ask for {@link #readable}.
 */
public final class PipeCopies {
  private static final long LIMIT_BYTES = 4L << 30;
  private static final Map<Path, Path> COPIES = new ConcurrentHashMap<>();

  private PipeCopies() {}

  /** Reads {@code pipe} to its end. */
  public static void take(Path pipe) {
    take(pipe, LIMIT_BYTES);
  }

  static void take(Path pipe, long limitBytes) {
    try (InputStream in = open(pipe)) {
      ScratchFolder scratch = ScratchFolder.create();
      Path copy = scratch.resolve("pipe");
      try (OutputStream out = scratch.newOutputStream(copy)) {
        if (IOUtils.copyLarge(in, out, 0, limitBytes + 1) > limitBytes) {
          scratch.close();
          throw new BadInputException(
              "%s: a pipe is copied to the temporary folder, up to %s; save this one to a file"
                  .formatted(pipe, Quantities.formatBytes(limitBytes)));
        }
      }
      COPIES.put(pipe, copy);
    } catch (IOException e) {
      throw new FailureException("cannot copy " + pipe + ": " + e.getMessage(), e);
    }
  }

  /** The copy of a pipe that has been taken; any other file as it is. */
  public static Path readable(Path file) {
    return COPIES.getOrDefault(file, file);
  }

  private static InputStream open(Path pipe) {
    try {
      return Files.newInputStream(pipe);
    } catch (IOException e) {
      throw BadInputException.of(pipe, e);
    }
  }
}
