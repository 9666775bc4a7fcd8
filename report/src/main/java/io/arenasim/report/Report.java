package io.arenasim.report;

import io.arenasim.experiments.recorded.Misfit;
import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import io.arenasim.io.FailureException;
import io.arenasim.report.charts.ComparisonData;
import io.arenasim.report.charts.RunData;
import io.arenasim.report.charts.SweepData;
import io.arenasim.report.charts.TuneData;
import io.arenasim.report.folders.RunFolder;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A report, made from the files in result folders alone. */
public final class Report {
  public static final String FILE = "report.html";

  private final Record data;
  private final List<String> warnings;

  private Report(Record data, List<Path> folders) {
    this.data = data;
    this.warnings =
        folders.stream()
            .flatMap(folder -> Misfit.storedIn(folder).stream())
            .map(Misfit::warning)
            .distinct()
            .toList();
  }

  /** The report of one run, sweep or tuning. */
  public static Report of(Path folder) {
    if (Files.exists(folder.resolve(SweepData.MANIFEST))) {
      return new Report(SweepData.of(folder), List.of(folder));
    }
    if (Files.exists(folder.resolve(TuneData.RESULT))) {
      return new Report(TuneData.of(folder), List.of(folder));
    }
    return new Report(RunData.of(RunFolder.read(folder)), List.of(folder));
  }

  /** Several runs side by side. */
  public static Report comparing(List<Path> folders) {
    return new Report(ComparisonData.of(folders), folders);
  }

  /** Writes a folder's own report, replacing any earlier one, and returns the file. */
  public static Path writeInto(Path folder) {
    Path file = folder.resolve(FILE);
    try (DraftFile draft = new DraftFile(file)) {
      of(folder).writeTo(draft.path());
      draft.commit();
      return file;
    } catch (IOException e) {
      throw new FailureException("cannot write " + BadInputException.of(file, e).getMessage(), e);
    }
  }

  /** Whether {@code file} is a report, and so can be made again. */
  public static boolean isReport(Path file) throws IOException {
    return Files.isRegularFile(file) && Page.isPage(file);
  }

  public void writeTo(Path file) throws IOException {
    try (OutputStream out = Files.newOutputStream(file)) {
      Page.write(data, warnings, out);
    }
  }
}
