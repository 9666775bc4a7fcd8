package io.arenasim.host.trial;

import io.arenasim.host.Subprocess;
import io.arenasim.io.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** Finds the shared library that a user means. */
final class Libraries {
  private static final Map<String, String> DEBIAN_PACKAGES =
      Map.of(
          "jemalloc", "libjemalloc2",
          "tcmalloc", "libtcmalloc-minimal4",
          "mimalloc", "libmimalloc2.0");

  private Libraries() {}

  /** By its path, its file name, or its short name. */
  static Path find(String library) {
    Path given = Path.of(library);
    Optional<Path> found =
        Files.isRegularFile(given) && (library.contains("/") || library.contains(".so"))
            ? Optional.of(given.toAbsolutePath())
            : installed(library);
    Path file = found.orElseThrow(() -> missing(library));
    if (!file.toString().matches("[^ :]*")) {
      throw new BadInputException(file + ": LD_PRELOAD cannot hold a space or a colon");
    }
    return file;
  }

  /** Debian's tcmalloc without its profilers is called tcmalloc_minimal. */
  private static Optional<Path> installed(String name) {
    Pattern entry =
        Pattern.compile(
            "(?im)^\\s*(?:lib)?"
                + Pattern.quote(name)
                + "(?:_minimal)?(?:\\.so)?(?:\\.\\d+)* \\([^)]*64[^)]*\\) => (.+)$");
    return Subprocess.find("ldconfig")
        .or(() -> Subprocess.find("/sbin/ldconfig"))
        .map(ldconfig -> Subprocess.run(new ProcessBuilder(ldconfig.toString(), "-p")).output())
        .flatMap(cache -> entry.matcher(cache).results().findFirst())
        .map(match -> Path.of(match.group(1)));
  }

  private static BadInputException missing(String library) {
    String debian = DEBIAN_PACKAGES.get(library);
    return new BadInputException(
        BadInputException.quote(library)
            + " is neither a file nor an installed library"
            + (debian == null ? "" : " (on Debian: apt install " + debian + ")"));
  }
}
