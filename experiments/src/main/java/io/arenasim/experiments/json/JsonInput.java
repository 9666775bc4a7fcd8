package io.arenasim.experiments.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.arenasim.io.BadInputException;
import java.io.CharConversionException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads records from JSON and JSON Lines files. Damage is bad input, named by line and key. */
public final class JsonInput {
  private static final String NOT_JSON = "damaged: not a whole JSON object";

  private JsonInput() {}

  /** The record of a file that holds just one. */
  public static <T> T read(Path file, Class<T> type) {
    List<T> records = new ArrayList<>();
    forEach(file, type, records::add);
    return records.get(0);
  }

  /** Streams a file's records, of which there must be at least one. */
  public static <T> void forEach(Path file, Class<T> type, Consumer<T> action) {
    try (InputStream in = Files.newInputStream(file);
        JsonParser json = JsonText.MAPPER.getStreamingFactory().createParser(in)) {
      try {
        if (json.nextToken() == null) {
          throw new BadInputException(file + ": damaged: it is empty");
        }
        do {
          readNext(file, json, type, action);
        } while (json.nextToken() != null);
      } catch (JsonProcessingException | CharConversionException e) {
        throw new BadInputException(file + ":" + lineOf(json) + ": " + NOT_JSON);
      }
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  private static <T> void readNext(Path file, JsonParser json, Class<T> type, Consumer<T> action)
      throws IOException {
    int line = lineOf(json);
    try {
      if (json.currentToken() != JsonToken.START_OBJECT) {
        throw new DamagedJson(NOT_JSON);
      }
      T next = JsonText.MAPPER.beanFrom(type, json);
      if (next != null) {
        action.accept(next);
      }
    } catch (DamagedJson e) {
      throw new BadInputException(file + ":" + line + ": " + e.getMessage());
    }
  }

  private static int lineOf(JsonParser json) {
    return json.currentLocation().getLineNr();
  }
}
