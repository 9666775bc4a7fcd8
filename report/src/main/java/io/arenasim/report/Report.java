package io.arenasim.report;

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

  private Report(Record data) {
    this.data = data;
  }

  /** The report of one run, sweep or tuning. */
  public static Report of(Path folder) {
    if (Files.exists(folder.resolve(SweepData.MANIFEST))) {
      return new Report(SweepData.of(folder));
    }
    if (Files.exists(folder.resolve(TuneData.RESULT))) {
      return new Report(TuneData.of(folder));
    }
    return new Report(RunData.of(RunFolder.read(folder)));
  }

  /** Several runs side by side. */
  public static Report comparing(List<Path> folders) {
    return new Report(ComparisonData.of(folders));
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
      Page.write(data, out);
    }
  }
}
