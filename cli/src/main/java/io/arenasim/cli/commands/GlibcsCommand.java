package io.arenasim.cli.commands;

import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.arenas.releases.LinuxDistribution;
import io.arenasim.arenas.settings.Glibc;
import java.io.PrintWriter;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "glibcs",
    description =
        "Lists the glibc versions that are modelled, and which were checked against a real build.")
final class GlibcsCommand implements Runnable {
  private static final String ROW = "%-13s %-40s %s%n";

  @SuppressWarnings("NullAway.Init") // Injected by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    out.printf(ROW, "glibc", "against a real build", "what is new, and who has it");
    for (GlibcClass known : GlibcClass.ALL) {
      out.printf(ROW, known, checksOf(known), known.novelty());
      if (!known.distributions().isEmpty()) {
        out.printf(
            ROW,
            "",
            "",
            "  " + joined(known.distributions().stream().map(LinuxDistribution::name)));
      }
    }
    out.printf(
        "%nGive --glibc a release, a package's version such as 2.39-0ubuntu8, or a distribution.%nThe default is %s. Pages larger than 4 KiB are unchecked in every version.%n",
        Glibc.V2_36);
  }

  private static String checksOf(GlibcClass known) {
    return known.checkedOn().isEmpty()
        ? "unchecked"
        : "checked: " + known.checked() + " on " + joined(known.checkedOn().stream());
  }

  private static String joined(Stream<?> items) {
    return items.map(String::valueOf).collect(Collectors.joining(", "));
  }
}
