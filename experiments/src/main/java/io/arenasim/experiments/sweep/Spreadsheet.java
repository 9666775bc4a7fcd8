package io.arenasim.experiments.sweep;

import java.util.List;
import java.util.regex.Pattern;
import org.apache.commons.csv.CSVFormat;

/** Lines of CSV that a spreadsheet opens without running anything. */
final class Spreadsheet {
  private static final CSVFormat FORMAT = CSVFormat.RFC4180;
  private static final Pattern FORMULA = Pattern.compile("[\\t\\r]|\\s*[=+@-]");
  private static final Pattern NEGATIVE_NUMBER = Pattern.compile("-\\d+(\\.\\d+)?([eE][+-]?\\d+)?");

  private Spreadsheet() {}

  static String line(List<String> cells) {
    return FORMAT.format(cells.stream().map(Spreadsheet::inert).toArray()) + "\n";
  }

  /** A leading apostrophe is how spreadsheets are told that a cell is text. */
  private static String inert(String cell) {
    boolean isFormula =
        FORMULA.matcher(cell).lookingAt() && !NEGATIVE_NUMBER.matcher(cell).matches();
    return isFormula ? "'" + cell : cell;
  }
}
