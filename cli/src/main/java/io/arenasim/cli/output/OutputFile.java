package io.arenasim.cli.output;

import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import io.arenasim.io.HeldOutput;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file that a command writes: whole or not at all, and never over another unasked. */
public final class OutputFile {
  /** Writes the content to a draft, which becomes the file only if this returns. */
  public interface Content {
    void writeTo(Path draft) throws IOException;
  }

  private OutputFile() {}

  /** Refuses at once what would fail, or destroy something, after the work is done. */
  public static void requireWritable(Path file, boolean force) {
    Path folder = file.toAbsolutePath().getParent();
    if (folder == null || Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder");
    }
    if (isStream(file)) {
      return;
    }
    if (!force && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
      throw new BadInputException(file + ": exists already; --force replaces it");
    }
    if (!Files.isWritable(folder) || !Files.isDirectory(folder)) {
      String cause = Files.isDirectory(folder) ? "permission denied" : "no such folder";
      throw new BadInputException(file + ": " + cause);
    }
  }

  public static void write(Path file, boolean force, Content content) throws IOException {
    requireWritable(file, force);
    boolean isStream = isStream(file);
    Path target = !isStream && Files.exists(file) ? file.toRealPath() : file;
    try (ScratchFolder scratch = isStream ? ScratchFolder.create() : ScratchFolder.beside(target)) {
      Path draft = scratch.resolve("draft");
      content.writeTo(draft);
      if (isStream) {
        try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
          Files.copy(draft, out);
        }
      } else {
        DraftFile.publish(draft, target);
      }
    }
  }

  /** As {@link #write}, for content of any size: a pipe gets it with no draft of that size. */
  public static void stream(Path file, boolean force, HeldOutput.Content content)
      throws IOException {
    requireWritable(file, force);
    if (isStream(file)) {
      try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.APPEND)) {
        HeldOutput.write(out, content);
      }
      return;
    }
    write(
        file,
        force,
        draft -> {
          try (OutputStream out = Files.newOutputStream(draft)) {
            content.writeTo(out);
          }
        });
  }

  /** Whether it is a pipe, a device or an open descriptor, which is written to and not replaced. */
  public static boolean isStream(Path file) {
    return file.toString().matches("/dev/(stdout|stderr|fd/\\d+)")
        || (Files.exists(file) && !Files.isRegularFile(file));
  }
}
