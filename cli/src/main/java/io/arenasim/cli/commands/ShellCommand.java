package io.arenasim.cli.commands;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.cli.Main;
import io.arenasim.cli.options.SetupOptions;
import io.arenasim.cli.output.Terminal;
import io.arenasim.cli.shell.ScriptedInput;
import io.arenasim.cli.shell.Shell;
import io.arenasim.cli.shell.TerminalInput;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code arenasim shell}. */
@Command(
    name = "shell",
    description = {
      "Makes calls one at a time, typed or from a trace, and shows the heap between them.",
      "Commands may also come from standard input. In the shell, 'help' lists them."
    })
final class ShellCommand implements Callable<Integer> {
  @Parameters(arity = "0..1", paramLabel = "TRACE", description = "A trace to step through.")
  private @Nullable Path trace;

  @Mixin private SetupOptions options = new SetupOptions();

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    PrintWriter err = spec.commandLine().getErr();
    Consumer<String> warnings = text -> Terminal.warn(err, text);
    try (TraceReader reader = trace == null ? null : Traces.open(trace)) {
      Map<String, String> overrides = options.overrides();
      overrides.putIfAbsent("misuse", "glibc");
      TraceOrigin origin = reader == null ? TraceOrigin.UNKNOWN : reader.origin();
      boolean isClean = converse(Experiment.setupFor(origin, overrides, warnings), reader, err);
      if (reader != null) {
        reader.warnings().forEach(warnings);
      }
      return isClean ? 0 : Main.BAD_INPUT;
    }
  }

  // Some JDKs have a console even on a pipe. JLine then finds that out, only more slowly.
  @SuppressWarnings("SystemConsoleNull")
  private boolean converse(Setup setup, @Nullable TraceReader reader, PrintWriter err)
      throws IOException {
    try (LocalSystem local = LocalSystem.start();
        Shell shell = new Shell(local.system(), setup, reader, spec.commandLine().getOut())) {
      Terminal.status().hide();
      return System.console() == null
          ? ScriptedInput.run(shell, System.in, err)
          : TerminalInput.run(shell, err);
    }
  }
}
