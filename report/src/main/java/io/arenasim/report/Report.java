package io.arenasim.report;

import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.recorded.Misfit;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.results.Summary;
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
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** A report, made from the files in result folders alone. */
public final class Report {
  public static final String FILE = "report.html";

  /** How far below its folder a sweep keeps a run. */
  private static final int RUN_DEPTH = 2;

  private final Record data;
  private final List<String> warnings;

  private Report(Record data, List<Path> folders) {
    this.data = data;
    this.warnings =
        folders.stream()
            .flatMap(
                folder ->
                    Stream.concat(
                        misfitOf(folder).map(Misfit::warning).stream(),
                        uncheckedIn(folder).stream()))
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

  /** What stands above everything else on the page. */
  public List<String> warnings() {
    return warnings;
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

  /** That a run's glibc was never held against a real build. */
  private static Optional<String> uncheckedIn(Path folder) {
    return Optional.of(folder.resolve(ResultFolder.SUMMARY))
        .filter(Files::exists)
        .map(file -> JsonInput.read(file, Summary.class).unchecked())
        .filter(reason -> !reason.isEmpty());
  }

  /** A run that is part of a sweep or a tuning shares its misfit. */
  private static Optional<Misfit> misfitOf(Path folder) {
    Path own = folder.toAbsolutePath().normalize();
    return Stream.iterate(own, Objects::nonNull, Path::getParent)
        .limit(RUN_DEPTH + 1)
        .filter(
            at ->
                at.equals(own)
                    || Files.exists(at.resolve(SweepData.MANIFEST))
                    || Files.exists(at.resolve(TuneData.RESULT)))
        .flatMap(at -> Misfit.storedIn(at).stream())
        .findFirst();
  }
}
