package io.arenasim.experiments.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.jr.ob.api.ValueWriter;
import com.fasterxml.jackson.jr.ob.impl.JSONWriter;
import java.io.IOException;

/** Writes a record under the keys of its {@link RecordShape}. */
final class RecordWriter implements ValueWriter {
  private final Class<?> type;
  private final RecordShape shape;

  RecordWriter(Class<?> type) {
    this.type = type;
    this.shape = new RecordShape(type, "");
  }

  @Override
  public void writeValue(JSONWriter values, JsonGenerator json, Object holder) throws IOException {
    json.writeStartObject();
    if (shape.tag != null) {
      json.writeStringField(RecordShape.TAG, shape.tag);
    }
    writeKeys(shape, holder, values, json);
    json.writeEndObject();
  }

  @Override
  public Class<?> valueType() {
    return type;
  }

  private static void writeKeys(
      RecordShape shape, Object holder, JSONWriter values, JsonGenerator json) throws IOException {
    for (RecordShape.Slot slot : shape.slots) {
      Object value = RecordShape.valueOf(slot, holder);
      if (value != null && slot.inline() != null) {
        writeKeys(slot.inline(), value, values, json);
      } else if (value != null) {
        json.writeFieldName(slot.key());
        values.writeValue(value);
      }
    }
  }
}
