package io.arenasim.cli.commands;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.cli.Main;
import io.arenasim.cli.options.SetupOptions;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.replay.Replay;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.host.verify.Verdict;
import io.arenasim.host.verify.Verdict.Mismatch;
import io.arenasim.host.verify.Verifier;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.Platform;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "verify",
    description = "Replays a trace on this host's real glibc and compares the model with it.",
    footer = "%nThe exit status is 0 if there is no difference, and 1 if there is one.")
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class VerifyCommand implements Callable<Integer> {
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "TRACE", description = "A trace of any format.")
  private Path file;

  @Option(
      names = "--tunables",
      paramLabel = "STRING",
      description = "Settings for both sides, on top of the recording's.")
  private @Nullable String tunables;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      description = "One tunable, such as arena_max=2.")
  private List<String> settings = new ArrayList<>();

  @Option(
      names = "--glibc",
      paramLabel = "VERSION",
      description =
          "Another glibc, whose library folder a variable like ARENASIM_GLIBC_2_41 names.")
  private @Nullable String version;

  @Option(
      names = "--arch",
      paramLabel = "NAME",
      description = "Another architecture, whose folder also holds the commands cc and run.")
  private @Nullable String architecture;

  @Override
  public Integer call() throws IOException {
    try (TraceReader trace = Traces.open(file)) {
      RealGlibc glibc = version == null && architecture == null ? RealGlibc.ofHost() : find();
      Setup setup = setup(trace.origin(), glibc);
      Verdict verdict =
          Verifier.verify(
              trace,
              (calls, listing) -> Replay.list(calls, setup, listing),
              glibc,
              setup.tunables());
      trace.warnings().forEach(this::warn);
      print(verdict, "glibc " + glibc.version());
      return verdict.agrees() ? 0 : Main.FAILED;
    }
  }

  private RealGlibc find() {
    Glibc wanted =
        GlibcNames.parse(version == null ? RealGlibc.ofHost().version() : version, this::warn);
    Architecture on =
        architecture == null ? RealGlibc.hostArchitecture() : Architecture.named(architecture);
    String remedy = "a C compiler, and its library folder in " + RealGlibc.variable(wanted, on);
    return RealGlibc.find(wanted, on)
        .orElseThrow(() -> new BadInputException("--glibc " + wanted + " needs " + remedy));
  }

  /**
   * The real side cannot have the recording's cores, glibc or pages, so the model takes this
   * host's.
   */
  private Setup setup(TraceOrigin origin, RealGlibc glibc) {
    Glibc modelled = GlibcNames.nearest(glibc.version(), text -> warn("this host's " + text));
    Map<String, String> overrides = SetupOptions.parseSettings(settings);
    overrides.keySet().forEach(key -> Names.choose("tunable", key, Tunable.values()));
    overrides.put("glibc", modelled.toString());
    overrides.put("cores", Integer.toString(RealGlibc.cores()));
    overrides.put("host-cores", "auto");
    Platform platform = glibc.platform();
    overrides.put("arch", platform.architecture().toString());
    overrides.put("page-size", Long.toString(platform.pageBytes()));
    overrides.put("thp", platform.hugePageMode().toString());
    SetupOptions.put(overrides, "tunables", tunables);
    return Experiment.setupFor(origin, overrides, this::warn).on(platform);
  }

  private void print(Verdict verdict, String glibc) {
    PrintWriter out = spec.commandLine().getOut();
    if (verdict.withGlibc().isPresent()) {
      print(verdict.withGlibc().get(), glibc, verdict.results());
    } else {
      out.println("No difference: all " + verdict.results() + " results agree with " + glibc + ".");
    }
    if (verdict.withLiveProcess().isPresent()) {
      print(verdict.withLiveProcess().get(), "the live process", verdict.liveAddresses());
    } else if (verdict.liveAddresses() > 0) {
      out.println(
          "All " + verdict.liveAddresses() + " addresses equal those that the live process got.");
    }
    if (verdict.uncompared() > 0) {
      out.println(
          "Mapped blocks aligned to more than a page, not compared: "
              + verdict.uncompared()
              + ". Their sizes, and what follows from them, vary between real runs too.");
    }
  }

  private void print(Mismatch mismatch, String real, long agreed) {
    PrintWriter out = spec.commandLine().getOut();
    out.println("First difference from " + real + ", after " + agreed + " equal results:");
    out.println("  at     " + mismatch.place() + " (" + mismatch.call() + ")");
    out.println("  real   " + mismatch.real());
    out.println("  model  " + mismatch.model());
  }

  private void warn(String warning) {
    Terminal.warn(spec.commandLine().getErr(), warning);
  }
}
