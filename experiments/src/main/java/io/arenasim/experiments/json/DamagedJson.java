package io.arenasim.experiments.json;

import io.arenasim.io.BadInputException;

/** Well-formed JSON that is not the record asked for. {@link JsonInput} adds the file and line. */
final class DamagedJson extends RuntimeException {
  private static final long serialVersionUID = 1;

  DamagedJson(String complaint) {
    super(complaint);
  }

  static DamagedJson at(String key) {
    return new DamagedJson("damaged: " + BadInputException.quote(key) + " is missing or wrong");
  }
}
