package io.arenasim.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;

/** Finds folders for native code. Hardened hosts mount /tmp, and sometimes homes, with noexec. */
public final class ExecutableFolders {
  private ExecutableFolders() {}

  /** The user's cache of built programs. Service accounts often have no home to write in. */
  public static Optional<Path> cache() {
    Path cache = cachePath();
    cache.toFile().mkdirs();
    return Optional.of(cache).filter(ExecutableFolders::allowsExecution);
  }

  /** A private folder, in the temporary folder if that will do. */
  public static ScratchFolder scratch() throws IOException {
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    Optional<Path> parent =
        Optional.of(temporary)
            .filter(ExecutableFolders::allowsExecution)
            .or(ExecutableFolders::cache)
            .or(
                () ->
                    Stream.of("/var/tmp", "/dev/shm")
                        .map(Path::of)
                        .filter(ExecutableFolders::allowsExecution)
                        .findFirst());
    if (parent.isEmpty()) {
      throw new IOException(
          "none of %s, %s, /var/tmp and /dev/shm can be written and allows execution; name a folder that does in XDG_CACHE_HOME"
              .formatted(temporary, cachePath()));
    }
    return ScratchFolder.beside(parent.get().resolve("native"));
  }

  private static Path cachePath() {
    String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
    String chosen = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
    Path root = chosen.isEmpty() ? Path.of(home, ".cache") : Path.of(chosen);
    return root.resolve("arenasim/native").toAbsolutePath();
  }

  /** On a noexec mount, access(2) denies execution whatever the file's mode. */
  private static boolean allowsExecution(Path folder) {
    try (DraftFile probe = new DraftFile(folder.resolve("probe"))) {
      return Files.createFile(probe.path()).toFile().setExecutable(true)
          && Files.isExecutable(probe.path());
    } catch (IOException e) {
      return false;
    }
  }
}
