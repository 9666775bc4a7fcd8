package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** All that the inputs tell about one real process. At least one of the last two parts is there. */
public record Evidence(
    List<DumpFormat> formats,
    @Nullable RunningProcess process,
    @Nullable ResidentMemory memory,
    @Nullable MallocTotals malloc) {

  /** Each input is a process id or a file; {@code ./} selects a file whose name is a number. */
  public static Evidence gather(List<String> inputs, Consumer<String> warnings) {
    Builder evidence = new Builder(warnings);
    List<String> pids = inputs.stream().filter(Evidence::isPid).toList();
    if (pids.size() > 1) {
      throw new BadInputException("give one process at a time");
    }
    inputs.stream()
        .filter(input -> !isPid(input))
        .forEach(file -> DumpFiles.read(Path.of(file), evidence));
    if (pids.isEmpty()) {
      return evidence.build(null);
    }
    ProcFolder folder = new ProcFolder(Long.parseLong(pids.get(0)));
    DumpFiles.read(folder.smaps(), evidence);
    return evidence.build(folder.describe(evidence.regions));
  }

  private static boolean isPid(String input) {
    return input.matches("\\d{1,10}")
        && (Files.exists(Path.of("/proc", input)) || !Files.exists(Path.of(input)));
  }

  /** Keeps the best listing of mappings and the best account of malloc's; of equals, the last. */
  static final class Builder {
    private final Consumer<String> warnings;
    private final List<DumpFormat> found = new ArrayList<>();
    private String file = "";
    private String obstacle = "";
    private @Nullable DumpFormat regionsFormat;
    private @Nullable DumpFormat totalsFormat;
    private List<MemoryRegion> regions = List.of();
    private @Nullable MallocTotals totals;

    Builder(Consumer<String> warnings) {
      this.warnings = warnings;
    }

    void beginFile(String name) {
      file = name;
      obstacle = "holds no smaps, pmap -x, pmap -X, malloc_info or malloc_stats listing";
      found.clear();
    }

    void addRegions(DumpFormat format, List<MemoryRegion> listed, int listings) {
      if (replaces(regionsFormat, format, listings)) {
        regionsFormat = format;
        regions = listed;
      }
    }

    void addTotals(DumpFormat format, MallocTotals listed, int listings) {
      if (replaces(totalsFormat, format, listings)) {
        totalsFormat = format;
        totals = listed;
      }
    }

    /** What to say if nothing else in this file is of use. */
    void noteUnusable(String cause) {
      obstacle = cause;
    }

    void warn(String text) {
      warnings.accept(file + ": " + text);
    }

    void endFile() {
      if (found.isEmpty()) {
        throw new BadInputException(obstacle);
      }
    }

    Evidence build(@Nullable RunningProcess process) {
      return new Evidence(
          Stream.concat(Stream.ofNullable(regionsFormat), Stream.ofNullable(totalsFormat)).toList(),
          process,
          regions.isEmpty() ? null : ResidentMemory.of(regions),
          totals);
    }

    private boolean replaces(@Nullable DumpFormat held, DumpFormat format, int listings) {
      found.add(format);
      if (listings > 1) {
        warn("holds " + listings + " " + format + " listings; the last one is used");
      }
      boolean isBetter = held == null || format.compareTo(held) >= 0;
      if (held != null) {
        warn(
            isBetter
                ? "its " + format + " listing is used in place of the " + held + " before it"
                : "its " + format + " listing is not used, since " + held + " tells more");
      }
      return isBetter;
    }
  }
}
