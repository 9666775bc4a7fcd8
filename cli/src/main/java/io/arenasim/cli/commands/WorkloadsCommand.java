package io.arenasim.cli.commands;

import io.arenasim.workloads.generator.Presets;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(name = "workloads", description = "Lists the presets, or prints one to copy and edit.")
final class WorkloadsCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // Injected by picocli.
  @Spec
  private CommandSpec spec;

  @Parameters(arity = "0..1", paramLabel = "NAME", description = "The preset to print.")
  private @Nullable String name;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    if (name != null) {
      out.print(Presets.text(name));
      return;
    }
    for (String preset : Presets.NAMES) {
      out.printf("%-16s %s%n", preset, Presets.summary(preset));
    }
    out.printf(
        "%nRun one with 'arenasim run NAME'; copy it with 'arenasim workloads NAME > my.conf'.%n");
  }
}
