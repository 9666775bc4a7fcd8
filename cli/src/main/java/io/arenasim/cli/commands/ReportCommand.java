package io.arenasim.cli.commands;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.OutputFolder;
import io.arenasim.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code arenasim report}. */
@Command(
    name = "report",
    description = "Rebuilds the HTML report of a run, sweep or tuning, or compares several runs.")
final class ReportCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "DIR", description = "A folder of results.")
  private List<Path> folders = new ArrayList<>();

  @Option(
      names = {"-o", "--out"},
      paramLabel = "FILE",
      description =
          "Where to write it (default: DIR/report.html; for a comparison, a new folder in"
              + " arenasim-out).")
  private @Nullable Path out;

  @Option(names = "--force", description = "Replaces a file that is already there.")
  private boolean force;

  @SuppressWarnings("NullAway.Init") // picocli injects it.
  @Spec
  private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    Report report = folders.size() == 1 ? Report.of(folders.get(0)) : Report.comparing(folders);
    Path file = target();
    report.warnings().forEach(spec.commandLine().getErr()::println);
    boolean isRebuild = out == null && Report.isReport(file);
    OutputFile.write(file, force || isRebuild, report::writeTo);
    if (!OutputFile.isStream(file)) {
      spec.commandLine().getOut().println("The report is " + file);
    }
    return 0;
  }

  private Path target() {
    if (out != null) {
      return Files.isDirectory(out) ? out.resolve(Report.FILE) : out;
    }
    Path folder = folders.size() == 1 ? folders.get(0) : OutputFolder.claim("comparison");
    return folder.resolve(Report.FILE);
  }
}
