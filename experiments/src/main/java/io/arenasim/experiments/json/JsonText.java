package io.arenasim.experiments.json;

import com.fasterxml.jackson.jr.ob.JSON;
import com.fasterxml.jackson.jr.ob.JacksonJrExtension;
import com.fasterxml.jackson.jr.ob.api.ExtensionContext;
import com.fasterxml.jackson.jr.ob.api.ReaderWriterProvider;
import com.fasterxml.jackson.jr.ob.api.ValueReader;
import com.fasterxml.jackson.jr.ob.api.ValueWriter;
import com.fasterxml.jackson.jr.ob.impl.JSONReader;
import com.fasterxml.jackson.jr.ob.impl.JSONWriter;
import java.io.IOException;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/**
 * Turns records into JSON. It uses jackson-jr, with {@link Stored}'s rules as an extension, because
 * jackson-databind would add a quarter of a second to every command.
 */
public final class JsonText {
  static final JSON MAPPER = JSON.builder().register(new RecordSupport()).build();

  private JsonText() {}

  /** On one line, with no line end. */
  public static String compact(Object value) {
    return text(MAPPER, value);
  }

  /** A key to a line, with a line end. */
  public static String pretty(Object value) {
    return text(MAPPER.with(JSON.Feature.PRETTY_PRINT_OUTPUT), value) + "\n";
  }

  private static String text(JSON mapper, Object value) {
    try {
      return mapper.asString(value);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static final class RecordSupport extends JacksonJrExtension {
    @Override
    protected void register(ExtensionContext context) {
      context.insertProvider(
          new ReaderWriterProvider() {
            @Override
            public @Nullable ValueReader findValueReader(JSONReader reader, Class<?> type) {
              boolean hasCases = type.isInterface() && type.isSealed();
              return type.isRecord() || hasCases ? new RecordReader(type) : null;
            }

            @Override
            public @Nullable ValueWriter findValueWriter(JSONWriter writer, Class<?> type) {
              return type.isRecord() ? new RecordWriter(type) : null;
            }
          });
    }
  }
}
