package io.arenasim.report.folders;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.BadInputException;
import io.arenasim.io.TextInput;
import io.arenasim.io.Texts;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Reads {@code results.csv}, gathering the seeds of each combination into one point. */
public final class SweepTable {
  private static final int MAX_FAILURES_LISTED = 20;
  private static final int MAX_ERROR_CHARS = 400;
  private static final String ERROR = "error";
  private static final String OUTCOME = "outcome";

  /** How many runs ended well and badly, and why the first ones failed. */
  public record Progress(int done, int failed, List<FailedRun> failures) {}

  /** {@code at} has, for each varied key, the index of the run's value. */
  public record FailedRun(List<Integer> at, String error) {}

  private final Path file;
  private final Map<String, Map<String, Integer>> indexes = new LinkedHashMap<>();
  private final Map<List<Integer>, SweepPoint> points = new LinkedHashMap<>();
  private final List<FailedRun> failures = new ArrayList<>();
  private int done;
  private int failed;

  public SweepTable(Path file, Map<String, List<String>> varied) {
    this.file = file;
    varied.forEach((key, values) -> indexes.put(key, indexesOf(values)));
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().setIgnoreEmptyLines(true).get();
    try (InputStream raw = Files.newInputStream(file);
        CSVParser rows = format.parse(new InputStreamReader(TextInput.asUtf8(raw), UTF_8))) {
      rows.forEach(this::add);
    } catch (UncheckedIOException | IllegalArgumentException e) {
      throw new BadInputException(file + ": damaged: not the table that the sweep wrote");
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  public List<SweepPoint> points() {
    return new ArrayList<>(points.values());
  }

  public Progress progress() {
    return new Progress(done, failed, failures);
  }

  private void add(CSVRecord row) {
    if (!row.isConsistent()) {
      throw damaged(row, "the row has " + row.size() + " cells, unlike the header");
    }
    List<Integer> place = new ArrayList<>();
    indexes.forEach((key, index) -> place.add(indexOf(row, key, index)));
    if (row.isMapped(ERROR) && !row.get(ERROR).isEmpty()) {
      if (++failed <= MAX_FAILURES_LISTED) {
        failures.add(new FailedRun(place, Texts.clip(row.get(ERROR), MAX_ERROR_CHARS)));
      }
      return;
    }
    SweepPoint point = points.computeIfAbsent(place, SweepPoint::new);
    Stream.concat(
            SweepPoint.METRICS.stream(), SweepPoint.LATER_METRICS.stream().filter(row::isMapped))
        .forEach(metric -> point.add(metric, number(row, metric)));
    if (!cell(row, OUTCOME).equals("completed")) {
      point.markCutShort();
    }
    done++;
  }

  private int indexOf(CSVRecord row, String key, Map<String, Integer> index) {
    String cell = cell(row, key);
    // The table marks text that a spreadsheet would take for a formula with an apostrophe.
    Integer found = index.get(index.containsKey(cell) ? cell : cell.replaceFirst("^'", ""));
    if (found == null) {
      throw damaged(row, BadInputException.quote(cell) + " is not a value of this sweep");
    }
    return found;
  }

  private long number(CSVRecord row, String key) {
    try {
      return Long.parseLong(cell(row, key).strip());
    } catch (NumberFormatException e) {
      throw damaged(row, key + " is " + BadInputException.quote(cell(row, key)));
    }
  }

  private String cell(CSVRecord row, String key) {
    if (!row.isMapped(key)) {
      throw damaged(row, "there is no column " + BadInputException.quote(key));
    }
    return row.get(key);
  }

  private BadInputException damaged(CSVRecord row, String cause) {
    return new BadInputException(file + ":" + (row.getRecordNumber() + 1) + ": damaged: " + cause);
  }

  private static Map<String, Integer> indexesOf(List<String> values) {
    Map<String, Integer> indexes = new HashMap<>();
    values.forEach(value -> indexes.putIfAbsent(value, indexes.size()));
    return indexes;
  }
}
