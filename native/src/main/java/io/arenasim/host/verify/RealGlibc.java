package io.arenasim.host.verify;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.Host;
import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.io.FailureException;
import io.arenasim.kernel.Limits;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A real glibc on this host, which runs text traces through the native replayer. */
public final class RealGlibc {
  /** The replayer's status after it has listed a SIGSEGV or an abort. */
  private static final int DIED = 3;

  private final String version;

  /** The command that starts a program on it; empty for the host's own. */
  private final List<String> loader;

  private RealGlibc(String version, List<String> loader) {
    this.version = version;
    this.loader = loader;
  }

  /** The glibc that this host's programs use, whatever its version. */
  public static RealGlibc ofHost() {
    if (Host.glibc().isEmpty()) {
      throw new FailureException("this host's C library is not glibc");
    }
    return new RealGlibc(Host.glibc(), List.of());
  }

  /**
   * This host's glibc if it is that version, else the one in the library folder that a variable
   * such as ARENASIM_GLIBC_2_41 names. Empty if there is neither, or no C compiler.
   */
  public static Optional<RealGlibc> find(Glibc version) {
    if (!NativeTool.hasCompiler()) {
      return Optional.empty();
    }
    if (Host.glibc().equals(version.toString())) {
      return Optional.of(ofHost());
    }
    String folder = System.getenv().getOrDefault(variable(version), "");
    Path loader = Path.of(folder, "ld-linux-x86-64.so.2");
    if (folder.isEmpty() || !Files.isExecutable(loader)) {
      return Optional.empty();
    }
    List<String> command = List.of(loader.toString(), "--library-path", folder);
    return Optional.of(new RealGlibc(version.toString(), command));
  }

  /** The environment variable that names the library folder of {@code version}. */
  public static String variable(Glibc version) {
    return "ARENASIM_GLIBC_" + version.toString().replace('.', '_');
  }

  /** The cores from which glibc works out its arena limit here. */
  public static int cores() {
    return Host.onlineCores();
  }

  /** Such as "2.36". */
  public String version() {
    return version;
  }

  /** Runs a plain text {@code trace} under these tunables alone, and writes its listing. */
  public void replay(Path trace, Tunables tunables, Path listing) {
    replay(trace, tunables, List.of(), listing);
  }

  /**
   * The same under the setup's rlimits too. With misuse, a block's line has only its offset within
   * its page, since a header may be false.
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
    replay(trace, setup.tunables(), options, listing);
  }

  private void replay(Path trace, Tunables tunables, List<String> options, Path listing) {
    List<String> command = new ArrayList<>(loader);
    command.add(NativeTool.executable(RealGlibc.class, "/replayer/replayer.c").toString());
    command.add(trace.toString());
    command.addAll(options);
    ProcessBuilder replayer = new ProcessBuilder(command).redirectOutput(listing.toFile());
    Map<String, String> environment = replayer.environment();
    environment.keySet().removeIf(name -> name.startsWith("MALLOC_") || name.equals("LD_PRELOAD"));
    environment.put("GLIBC_TUNABLES", tunables.toString());
    Subprocess ended = Subprocess.run(replayer);
    if (ended.status() == DIED) {
      endLastLine(listing, ended.output());
    } else if (ended.status() != 0) {
      throw new FailureException(
          "the replay on glibc " + version + " failed: " + ended.complaint());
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
