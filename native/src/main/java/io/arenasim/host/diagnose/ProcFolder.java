package io.arenasim.host.diagnose;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.host.Host;
import io.arenasim.host.diagnose.RunningProcess.ArenaLimit;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads /proc/PID. None of these files stops or traces the process. */
final class ProcFolder {
  private static final int MAX_FILE_BYTES = 32 << 20;
  private static final int ARENAS_PER_CORE = 8;
  private static final int FIRST_MINOR_WITH_ONE_ARENA_A_CORE = 44;
  private static final String NUMBER =
      "=(0[xX]\\p{XDigit}{1,15}|0[0-7]{1,20}|[1-9]\\d{0,17})(?:\\s|$)";

  private final long pid;
  private final Path folder;

  ProcFolder(long pid) {
    this.pid = pid;
    this.folder = ofALivingThread(pid);
  }

  Path smaps() {
    return folder.resolve("smaps");
  }

  RunningProcess describe(List<MemoryRegion> regions) {
    String status = read(folder.resolve("status"), UTF_8);
    String glibc = glibcAmong(regions);
    List<String> settings = settings();
    return new RunningProcess(
        pid,
        List.of(read(folder.resolve("cmdline"), UTF_8).replaceAll("\0+$", "").split("\0", -1)),
        Integer.parseInt(last("(?m)^Threads:\\s*(\\d+)", status).orElse("0")),
        Long.parseLong(last("(?m)^VmHWM:\\s*(\\d+)", status).orElse("0")) << 10,
        glibc,
        settings,
        arenaLimit(String.join(" ", settings), glibc));
  }

  /** Once the main thread has exited, only the folders of the others show the memory. */
  private static Path ofALivingThread(long pid) {
    Path process = Path.of("/proc", Long.toString(pid));
    try (Stream<Path> threads = Files.list(process.resolve("task"))) {
      for (Path folder : Stream.concat(Stream.of(process), threads).toList()) {
        try (InputStream smaps = Files.newInputStream(folder.resolve("smaps"))) {
          if (smaps.read() >= 0) {
            return folder;
          }
        }
      }
    } catch (AccessDeniedException e) {
      throw new BadInputException(
          "process " + pid + ": permission denied; run this as its user or as root");
    } catch (IOException e) {
      throw new BadInputException("there is no process " + pid + ", and no file of that name");
    }
    throw new BadInputException(
        "process " + pid + " has no memory: it has ended, or is the kernel's");
  }

  private @Nullable String glibcAmong(List<MemoryRegion> regions) {
    return regions.stream()
        .filter(region -> region.fileName().matches("libc(-[\\d.]+\\.so|\\.so\\.6)"))
        .findFirst()
        .map(libc -> contentOf(libc.name()))
        .flatMap(bytes -> last("GNU C Library [^\\n]{0,200}version (\\d+\\.\\d{1,4})", bytes))
        .orElse(null);
  }

  private String contentOf(String file) {
    try {
      return read(Path.of(folder + "/root" + file), ISO_8859_1);
    } catch (InvalidPathException unspellable) {
      return "";
    }
  }

  /** As glibc reads GLIBC_TUNABLES, some versions cut it into several strings in place. */
  private List<String> settings() {
    return Arrays.stream(read(folder.resolve("environ"), UTF_8).split("\0", -1))
        .map(variable -> variable.replaceFirst("^GLIBC_TUNABLES=", ""))
        .flatMap(
            text -> text.startsWith("glibc.") ? Stream.of(text.split(":", -1)) : Stream.of(text))
        .filter(text -> text.matches("(glibc\\.malloc\\.\\w+|MALLOC_(ARENA_\\w+|\\w+_))=\\w+"))
        .toList();
  }

  /** A tunable wins over its variable. */
  private static ArenaLimit arenaLimit(String settings, @Nullable String glibc) {
    for (String name : List.of("glibc.malloc.arena_max", "MALLOC_ARENA_MAX")) {
      Optional<String> value = last(Pattern.quote(name) + NUMBER, settings);
      if (value.isPresent() && Long.decode(value.get()) > 0) {
        return new ArenaLimit(Long.decode(value.get()), "set by " + name);
      }
    }
    int cores = Host.onlineCores();
    int minor = glibc == null ? 0 : Integer.parseInt(glibc.substring(glibc.indexOf('.') + 1));
    return minor >= FIRST_MINOR_WITH_ONE_ARENA_A_CORE
        ? new ArenaLimit(Math.max(ARENAS_PER_CORE, cores), "one for each online core, at least 8")
        : new ArenaLimit((long) ARENAS_PER_CORE * cores, "8 for each online core");
  }

  private static Optional<String> last(String pattern, String text) {
    return Pattern.compile(pattern)
        .matcher(text)
        .results()
        .map(match -> match.group(1))
        .reduce((earlier, later) -> later);
  }

  /** Empty if it cannot be read: the diagnosis then does without. */
  private static String read(Path file, Charset charset) {
    try (InputStream in = Files.newInputStream(file)) {
      return new String(in.readNBytes(MAX_FILE_BYTES), charset);
    } catch (IOException e) {
      return "";
    }
  }
}
