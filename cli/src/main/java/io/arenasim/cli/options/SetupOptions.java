package io.arenasim.cli.options;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.TraceOrigin;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that describe the simulated process. They are checked as an experiment's keys. */
public final class SetupOptions {
  @Option(
      names = "--cores",
      paramLabel = "N",
      description =
          "Threads that run at once (default: the recording's cores, else the profile's).")
  private @Nullable String cores;

  @Option(
      names = "--host-cores",
      paramLabel = "N",
      description =
          "Cores from which glibc takes its arena limit (default: --cores). Under a CPU quota,"
              + " give the host's count.")
  private @Nullable String hostCores;

  @Option(
      names = "--tunables",
      paramLabel = "STRING",
      description =
          "A GLIBC_TUNABLES string, or variables such as MALLOC_ARENA_MAX=2."
              + " They go on top of a recording's own; NAME=default unsets one.")
  private @Nullable String tunables;

  @Option(
      names = "--glibc",
      paramLabel = "VERSION",
      description =
          "A release from 2.17 to 2.44, or a distribution such as ubuntu-24.04; see 'arenasim glibcs' (default: the recording's, else 2.36).")
  private @Nullable String glibc;

  @Option(
      names = "--arch",
      paramLabel = "NAME",
      description = "x86-64, aarch64 or i386 (default: the recording's, else x86-64).")
  private @Nullable String arch;

  @Option(
      names = "--page-size",
      paramLabel = "SIZE",
      description = "4K, 16K or 64K (default: the recording's, else 4K).")
  private @Nullable String pageSize;

  @Option(
      names = "--thp",
      paramLabel = "MODE",
      description =
          "Transparent huge pages: never, madvise or always (default: the recording's, else madvise).")
  private @Nullable String thp;

  @Option(
      names = "--allocator",
      paramLabel = "NAME",
      description =
          "ptmalloc2 (default), bump, implicit-list, first-fit, best-fit or boundary-tag.")
  private @Nullable String allocator;

  @Option(
      names = "--arena-policy",
      paramLabel = "NAME",
      description = "When arenas are created: per-thread (default) or on-contention.")
  private @Nullable String arenaPolicy;

  @Option(
      names = "--machine",
      paramLabel = "FILE",
      description = "A machine profile from 'arenasim calibrate'.")
  private @Nullable String machine;

  @Option(names = "--rlimit-as", paramLabel = "SIZE", description = "Limit on address space.")
  private @Nullable String rlimitAs;

  @Option(
      names = "--rlimit-data",
      paramLabel = "SIZE",
      description = "Limit on the break and private writable mappings.")
  private @Nullable String rlimitData;

  @Option(
      names = "--memory-limit",
      paramLabel = "SIZE",
      description = "Resident memory beyond which the process is killed.")
  private @Nullable String memoryLimit;

  @Option(
      names = "--misuse",
      paramLabel = "MODE",
      description =
          "A bad free is an input error (error, default) or gets glibc's diagnosis (glibc).")
  private @Nullable String misuse;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description =
          "Sets a tunable such as arena_max or, in a run, trim-every or a workload's parameter.")
  private List<String> settings = new ArrayList<>();

  /** The process to simulate; what no option says is as in {@code origin}. */
  public Setup setup(TraceOrigin origin, Consumer<String> warnings) {
    return Experiment.setupFor(origin, overrides(), warnings);
  }

  /** The options that were given, by their keys. */
  public Map<String, String> overrides() {
    Map<String, String> given = parseSettings(settings);
    put(given, "cores", cores);
    put(given, "host-cores", hostCores);
    put(given, "tunables", tunables);
    put(given, "glibc", glibc);
    put(given, "arch", arch);
    put(given, "page-size", pageSize);
    put(given, "thp", thp);
    put(given, "allocator", allocator);
    put(given, "arena-policy", arenaPolicy);
    put(given, "machine", machine);
    put(given, "rlimit-as", rlimitAs);
    put(given, "rlimit-data", rlimitData);
    put(given, "memory-limit", memoryLimit);
    put(given, "misuse", misuse);
    return given;
  }

  /** The values of {@code --set}, by their keys. */
  public static Map<String, String> parseSettings(List<String> settings) {
    Map<String, String> given = new LinkedHashMap<>();
    for (String setting : settings) {
      String[] parts = setting.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank()) {
        throw new BadInputException(
            "--set: expected KEY=VALUE, not " + BadInputException.quote(setting));
      }
      given.put(parts[0].strip().toLowerCase(Locale.ROOT), parts[1]);
    }
    return given;
  }

  public static void put(Map<String, String> given, String key, @Nullable String value) {
    if (value != null) {
      given.put(key, value);
    }
  }
}
