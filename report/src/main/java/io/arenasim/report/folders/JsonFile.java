package io.arenasim.report.folders;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.arenasim.io.BadInputException;
import java.io.CharConversionException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Streams the objects of a JSON or JSON Lines file, with none of a mapper's start-up cost. */
public final class JsonFile implements AutoCloseable {
  private static final JsonFactory FACTORY = new JsonFactory();

  /** It grows with the square of the threads, and no report shows it. */
  private static final String UNUSED_KEY = "waited_for";

  private final Path file;
  private final JsonParser parser;

  JsonFile(Path file) {
    this.file = file;
    try {
      parser = FACTORY.createParser(Files.newInputStream(file));
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  /** The object of a file that holds just one. */
  public static Fields read(Path file) {
    try (JsonFile json = new JsonFile(file)) {
      return json.first();
    }
  }

  /** The first object, which names the format. */
  Fields first() {
    Fields first = next();
    if (first == null) {
      throw new BadInputException(file + ": damaged: it is empty");
    }
    return first.requireKnownFormat();
  }

  /** The next object, or null at the end. */
  @Nullable Fields next() {
    try {
      JsonToken token = parser.nextToken();
      if (token == null) {
        return null;
      }
      int line = parser.currentLocation().getLineNr();
      if (token != JsonToken.START_OBJECT) {
        throw notJson();
      }
      return new Fields(readObject(), file, line);
    } catch (JsonProcessingException | CharConversionException e) {
      throw notJson();
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  @Override
  public void close() {
    try {
      parser.close();
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }

  private Map<String, Object> readObject() throws IOException {
    Map<String, Object> object = new LinkedHashMap<>();
    for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
      parser.nextToken();
      if (key.equals(UNUSED_KEY)) {
        parser.skipChildren();
      } else {
        object.put(key, readValue());
      }
    }
    return object;
  }

  private List<Object> readArray() throws IOException {
    List<Object> array = new ArrayList<>();
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      array.add(readValue());
    }
    return array;
  }

  private Object readValue() throws IOException {
    return switch (parser.currentToken()) {
      case START_OBJECT -> readObject();
      case START_ARRAY -> readArray();
      case VALUE_NUMBER_INT -> Long.valueOf(parser.getLongValue());
      case VALUE_NUMBER_FLOAT -> Double.valueOf(parser.getDoubleValue());
      case VALUE_TRUE, VALUE_FALSE -> Boolean.valueOf(parser.getBooleanValue());
      default -> parser.getText();
    };
  }

  private BadInputException notJson() {
    return new BadInputException(
        file + ":" + parser.currentLocation().getLineNr() + ": damaged: not a whole JSON object");
  }
}
