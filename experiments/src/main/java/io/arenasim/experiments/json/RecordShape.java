package io.arenasim.experiments.json;

import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The keys of a record type, as {@link Stored} defines them. */
final class RecordShape {
  static final String TAG = "type";

  private static final Map<Class<?>, Object> EMPTY =
      Map.ofEntries(
          Map.entry(long.class, 0L),
          Map.entry(int.class, 0),
          Map.entry(double.class, 0.0),
          Map.entry(boolean.class, false),
          Map.entry(String.class, ""),
          Map.entry(List.class, List.of()),
          Map.entry(Map.class, Map.of()));

  /** One component. {@code inline} is the shape of its own keys, if it has no key itself. */
  record Slot(
      String key, RecordComponent component, boolean isCount, @Nullable RecordShape inline) {}

  final @Nullable String tag;
  final List<Slot> slots = new ArrayList<>();
  private final Constructor<?> constructor;

  RecordShape(Class<?> type, String prefix) {
    Stored.Tagged tagged = type.getAnnotation(Stored.Tagged.class);
    tag = tagged == null ? null : tagged.value();
    List<Class<?>> types = new ArrayList<>();
    for (RecordComponent component : type.getRecordComponents()) {
      Stored.Inline inline = component.getAnnotation(Stored.Inline.class);
      component.getAccessor().setAccessible(true);
      types.add(component.getType());
      slots.add(
          new Slot(
              prefix + keyOf(component),
              component,
              component.isAnnotationPresent(Stored.Count.class),
              inline == null
                  ? null
                  : new RecordShape(component.getType(), prefix + inline.value())));
    }
    try {
      constructor = type.getDeclaredConstructor(types.toArray(new Class<?>[0]));
      constructor.setAccessible(true);
    } catch (NoSuchMethodException e) {
      throw new IllegalArgumentException(type + " is no record", e);
    }
  }

  /** Adds every slot that has a key, those of inline records included. */
  void collectKeys(Map<String, Slot> byKey) {
    for (Slot slot : slots) {
      if (slot.inline() == null) {
        byKey.put(slot.key(), slot);
      } else {
        slot.inline().collectKeys(byKey);
      }
    }
  }

  Object create(Map<String, Object> values) {
    @Nullable Object[] arguments = new Object[slots.size()];
    for (int i = 0; i < arguments.length; i++) {
      Slot slot = slots.get(i);
      Object value = slot.inline() == null ? values.get(slot.key()) : slot.inline().create(values);
      arguments[i] = value == null ? whenMissing(slot) : value;
    }
    try {
      return constructor.newInstance(arguments);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot create " + constructor.getName(), e);
    }
  }

  static @Nullable Object valueOf(Slot slot, Object holder) {
    Method accessor = slot.component().getAccessor();
    try {
      return accessor.invoke(holder);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("cannot call " + accessor, e);
    }
  }

  private static @Nullable Object whenMissing(Slot slot) {
    RecordComponent component = slot.component();
    if (component.isAnnotationPresent(Stored.Added.class)) {
      return EMPTY.get(component.getType());
    }
    if (component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
      return null;
    }
    throw DamagedJson.at(slot.key());
  }

  private static String keyOf(RecordComponent component) {
    Stored.As named = component.getAnnotation(Stored.As.class);
    if (named != null) {
      return named.value();
    }
    StringBuilder key = new StringBuilder();
    for (char letter : component.getName().toCharArray()) {
      key.append(Character.isUpperCase(letter) ? "_" : "").append(Character.toLowerCase(letter));
    }
    return key.toString();
  }
}
