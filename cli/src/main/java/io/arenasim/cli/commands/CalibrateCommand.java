package io.arenasim.cli.commands;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.ShellWords;
import io.arenasim.cli.output.Terminal;
import io.arenasim.host.calibrate.Probes;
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
    description = "Measures what locks, cache lines and pages cost on this idle host.")
final class CalibrateCommand implements Callable<Integer> {
  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The machine profile to write.")
  private Path file = Path.of("");

  @Option(names = "--force", description = "Replaces FILE if it exists.")
  private boolean force;

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    OutputFile.requireWritable(file, force);
    PrintWriter err = spec.commandLine().getErr();
    Machine machine = Probes.measure(text -> Terminal.warn(err, text));
    OutputFile.write(file, force, draft -> Files.writeString(draft, machine.toProfile()));
    err.println(
        "arenasim: measured "
            + machine.cores()
            + " cores; use it with --machine "
            + ShellWords.quote(file.toString()));
    return 0;
  }
}
