package io.arenasim.cli.commands;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.ShellWords;
import io.arenasim.cli.output.Terminal;
import io.arenasim.experiments.calibrate.Calibration;
import io.arenasim.experiments.calibrate.LoadSimulator;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.machine.Machine;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code arenasim calibrate}. */
@Command(
    name = "calibrate",
    description =
        "Measures what locks, cache lines and pages cost on this idle host, and checks the result.")
final class CalibrateCommand implements Callable<Integer> {
  private static final long LINE_INTERVAL_NS = 2_000_000_000L;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The machine profile to write.")
  private Path file = Path.of("");

  @Option(
      names = "--force",
      description = "Replaces FILE if it exists, and measures even a busy machine.")
  private boolean force;

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  private long nextLineNs = System.nanoTime();

  @Override
  public Integer call() throws IOException {
    OutputFile.requireWritable(file, force);
    PrintWriter err = spec.commandLine().getErr();
    Calibration.Outcome outcome;
    try (LocalSystem local = LocalSystem.start()) {
      outcome =
          new Calibration(new LoadSimulator(local.system()), step -> show(step, err))
              .measure(force, text -> Terminal.warn(err, text));
    }
    Machine machine = outcome.machine();
    OutputFile.write(file, force, draft -> Files.writeString(draft, machine.toProfile()));
    spec.commandLine()
        .getOut()
        .print("On real runs that the profile was not fitted to:\n\n" + outcome.check().table());
    spec.commandLine().getOut().flush();
    err.println(
        "arenasim: measured "
            + machine.cores()
            + " cores; use it with --machine "
            + ShellWords.quote(file.toString()));
    return 0;
  }

  private void show(String step, PrintWriter err) {
    Terminal.status().show(step);
    if (!Terminal.isOnStandardError() && System.nanoTime() - nextLineNs >= 0) {
      nextLineNs = System.nanoTime() + LINE_INTERVAL_NS;
      err.println(step);
    }
  }
}
