package io.arenasim.experiments.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.jr.ob.JSONObjectException;
import com.fasterxml.jackson.jr.ob.api.ValueReader;
import com.fasterxml.jackson.jr.ob.impl.JSONReader;
import io.arenasim.io.Texts;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Reads a record, or any case of a sealed interface of records. Jackson's own readers would turn a
 * missing or mistyped value into a zero or a null; this one names its key. Unknown keys are
 * skipped, and an unknown case reads as null.
 */
final class RecordReader extends ValueReader {
  /** Texts are cut here, so that none can swell a report. */
  private static final int MAX_TEXT_CHARS = 20_000;

  private final Map<String, RecordShape> cases = new HashMap<>();
  private final Map<String, RecordShape.Slot> slots = new HashMap<>();

  RecordReader(Class<?> type) {
    super(type);
    for (Class<?> each : type.isRecord() ? new Class<?>[] {type} : type.getPermittedSubclasses()) {
      RecordShape shape = new RecordShape(each, "");
      cases.put(type.isRecord() ? "" : String.valueOf(shape.tag), shape);
      shape.collectKeys(slots);
    }
  }

  @Override
  public @Nullable Object read(JSONReader reader, JsonParser json) throws IOException {
    Map<String, Object> values = new HashMap<>();
    String tag = "";
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      JsonToken token = json.nextToken();
      RecordShape.Slot slot = slots.get(key);
      if (slot != null && token != JsonToken.VALUE_NULL) {
        values.put(key, checked(slot, value(slot.component().getGenericType(), key, reader, json)));
      } else if (key.equals(RecordShape.TAG) && !_valueType.isRecord()) {
        tag = (String) value(String.class, key, reader, json);
      } else {
        json.skipChildren();
      }
    }
    RecordShape shape = cases.get(tag);
    if (shape == null && tag.isEmpty()) {
      throw DamagedJson.at(RecordShape.TAG);
    }
    return shape == null ? null : shape.create(values);
  }

  private static Object checked(RecordShape.Slot slot, Object value) {
    if (slot.isCount() && ((Number) value).longValue() < 0) {
      throw DamagedJson.at(slot.key());
    }
    Stored.Format newest = slot.component().getAnnotation(Stored.Format.class);
    if (newest != null && ((Number) value).longValue() > newest.value()) {
      throw new DamagedJson("is in format " + value + ", which needs a newer arenasim");
    }
    return value instanceof String text ? Texts.clip(text, MAX_TEXT_CHARS) : value;
  }

  private static Object value(Type type, String key, JSONReader reader, JsonParser json)
      throws IOException {
    Class<?> raw = (Class<?>) (type instanceof ParameterizedType of ? of.getRawType() : type);
    if (!canStart(raw, json.currentToken())) {
      throw DamagedJson.at(key);
    }
    if (type instanceof ParameterizedType container) {
      Type[] arguments = container.getActualTypeArguments();
      return raw == List.class
          ? list(arguments[0], key, reader, json)
          : map(arguments[1], reader, json);
    }
    if (raw == long[].class) {
      LongArrayList numbers = new LongArrayList();
      list(long.class, key, reader, json).forEach(number -> numbers.add((long) number));
      return numbers.toLongArray();
    }
    try {
      return reader.readBean(raw);
    } catch (JSONObjectException | InputCoercionException e) {
      throw DamagedJson.at(key);
    }
  }

  private static List<Object> list(Type element, String key, JSONReader reader, JsonParser json)
      throws IOException {
    List<Object> list = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      list.add(value(element, key, reader, json));
    }
    return list;
  }

  private static Map<String, Object> map(Type element, JSONReader reader, JsonParser json)
      throws IOException {
    Map<String, Object> map = new LinkedHashMap<>();
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      json.nextToken();
      map.put(key, value(element, key, reader, json));
    }
    return map;
  }

  private static boolean canStart(Class<?> type, JsonToken token) {
    if (type == List.class || type.isArray()) {
      return token == JsonToken.START_ARRAY;
    }
    if (type == Map.class || type.isRecord()) {
      return token == JsonToken.START_OBJECT;
    }
    if (type == String.class || type.isEnum()) {
      return token == JsonToken.VALUE_STRING;
    }
    if (type == boolean.class || type == Boolean.class) {
      return token.isBoolean();
    }
    boolean isFraction = type == double.class || type == Double.class;
    return isFraction ? token.isNumeric() : token == JsonToken.VALUE_NUMBER_INT;
  }
}
