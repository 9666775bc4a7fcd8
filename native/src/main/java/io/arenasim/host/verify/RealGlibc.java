package io.arenasim.host.verify;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.Host;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.FailureException;
import io.arenasim.kernel.Limits;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Platform;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** A real glibc on this host, which runs text traces through the native replayer. */
public final class RealGlibc {
  private static final String REPLAYER = "/replayer/replayer.c";
  private static final Path HUGE_PAGE_SETTING =
      Path.of("/sys/kernel/mm/transparent_hugepage/enabled");

  /** The replayer's status after it has listed a SIGSEGV or an abort. */
  private static final int DIED = 3;

  private final String version;
  private final Platform platform;

  /** Builds the replayer if need be, and gives the command that starts it. */
  private final Supplier<List<String>> replayer;

  private RealGlibc(String version, Platform platform, Supplier<List<String>> replayer) {
    this.version = version;
    this.platform = platform;
    this.replayer = replayer;
  }

  /** The glibc that this host's programs use, whatever its version. */
  public static RealGlibc ofHost() {
    if (Host.glibc().isEmpty()) {
      throw new FailureException("this host's C library is not glibc");
    }
    return new RealGlibc(
        Host.glibc(),
        platformOf(hostArchitecture()),
        () -> List.of(NativeTool.executable(RealGlibc.class, REPLAYER).toString()));
  }

  /**
   * This host's glibc if it is the one wanted, else the one in the library folder that its {@link
   * #variable} names. Empty if there is neither, or no C compiler.
   */
  public static Optional<RealGlibc> find(Glibc version, Architecture architecture) {
    if (!NativeTool.hasCompiler()) {
      return Optional.empty();
    }
    if (Host.glibc().equals(version.name()) && architecture == hostArchitecture()) {
      return Optional.of(ofHost());
    }
    return Optional.ofNullable(System.getenv(variable(version, architecture)))
        .flatMap(LibraryFolder::at)
        .map(
            folder ->
                new RealGlibc(
                    version.name(), platformOf(architecture), () -> folder.commandFor(REPLAYER)));
  }

  /** Such as ARENASIM_GLIBC_2_41, or for another architecture ARENASIM_GLIBC_2_36_I386. */
  public static String variable(Glibc version, Architecture architecture) {
    String suffix = architecture == hostArchitecture() ? "" : "_" + architecture;
    return ("ARENASIM_GLIBC_" + version + suffix).replaceAll("\\W", "_").toUpperCase(Locale.ROOT);
  }

  public static Architecture hostArchitecture() {
    return Architecture.named(System.getProperty("os.arch"));
  }

  /** The cores from which glibc works out its arena limit here. */
  public static int cores() {
    return Host.onlineCores();
  }

  /** Such as "2.36". */
  public String version() {
    return version;
  }

  /** What the replayer runs on. It refuses huge pages, which khugepaged would add at any moment. */
  public Platform platform() {
    return platform;
  }

  /** Runs a plain text {@code trace} under these tunables alone, and writes its listing. */
  public void replay(Path trace, Tunables tunables, Path listing) {
    run(trace, tunables, List.of(), listing);
  }

  /**
   * The same under the setup's rlimits too, and with huge pages if it gets any. With misuse, a
   * block's line has only its offset within its page, since a header may be false.
   */
  public void replay(Path trace, Setup setup, Path listing) {
    List<String> options = new ArrayList<>();
    if (setup.limits().addressSpaceBytes() != Limits.NONE) {
      options.add("as=" + setup.limits().addressSpaceBytes());
    }
    if (setup.limits().dataBytes() != Limits.NONE) {
      options.add("data=" + setup.limits().dataBytes());
    }
    if (setup.diagnosesMisuse()) {
      options.add("misuse");
    }
    if (setup.getsHugePages()) {
      options.add("huge-pages");
    }
    run(trace, setup.tunables(), options, listing);
  }

  /** Replays, and returns what {@code malloc_stats} and {@code malloc_info} print at the end. */
  public String diagnostics(Path trace, Tunables tunables, Path listing) {
    return run(trace, tunables, List.of("diagnostics"), listing);
  }

  private String run(Path trace, Tunables tunables, List<String> options, Path listing) {
    ProcessBuilder process =
        new ProcessBuilder(new ArrayList<>(replayer.get())).redirectOutput(listing.toFile());
    process.command().add(trace.toString());
    process.command().addAll(options);
    Glibc glibc = GlibcNames.nearest(version, toldByCaller -> {});
    Map<String, String> environment = process.environment();
    environment.keySet().removeIf(name -> name.matches("MALLOC_.*|LD_PRELOAD|GLIBC_TUNABLES"));
    environment.putAll(tunables.environmentFor(glibc));
    if (tunables.get(Tunable.CHECK, 0) != 0 && glibc.has(Trait.CHECKING_NEEDS_DEBUG_LIBRARY)) {
      environment.put("LD_PRELOAD", "libc_malloc_debug.so.0");
      process.command().add("debug-library");
    }
    Subprocess ended = Subprocess.run(process);
    if (ended.status() == DIED) {
      endLastLine(listing, ended.output());
    } else if (ended.status() != 0) {
      throw new FailureException(
          "the replay on glibc " + version + " failed: " + ended.complaint());
    }
    return ended.output();
  }

  private static Platform platformOf(Architecture architecture) {
    long pageBytes =
        architecture == hostArchitecture() ? Host.pageBytes() : Platform.USUAL_PAGE_BYTES;
    return new Platform(architecture, pageBytes, hugePageMode(), false);
  }

  /** The file lists the modes, with the chosen one in brackets. */
  private static HugePageMode hugePageMode() {
    try {
      String setting = Files.readString(HUGE_PAGE_SETTING);
      return Stream.of(HugePageMode.values())
          .filter(mode -> setting.contains("[" + mode + "]"))
          .findFirst()
          .orElse(HugePageMode.NEVER);
    } catch (IOException kernelHasNone) {
      return HugePageMode.NEVER;
    }
  }

  private static void endLastLine(Path listing, String diagnosis) {
    try {
      Files.writeString(
          listing, (" " + diagnosis).stripTrailing() + "\n", StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
