package io.arenasim.experiments.tune;

import io.arenasim.experiments.results.Summary;
import java.lang.reflect.Array;
import java.lang.reflect.RecordComponent;
import java.util.Map;
import java.util.stream.Stream;

/** Made-up summaries. */
final class Summaries {
  private Summaries() {}

  /** With these components, by name, and every other one zero or empty. */
  static Summary of(Map<String, Object> components) {
    return create(Summary.class, components);
  }

  private static <T> T create(Class<T> type, Map<String, Object> given) {
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = Stream.of(components).map(RecordComponent::getType).toArray(Class[]::new);
    Object[] values =
        Stream.of(components)
            .map(each -> given.getOrDefault(each.getName(), emptyOf(each.getType())))
            .toArray();
    try {
      return type.getDeclaredConstructor(types).newInstance(values);
    } catch (ReflectiveOperationException e) {
      throw new AssertionError(e);
    }
  }

  private static Object emptyOf(Class<?> type) {
    if (type.isRecord()) {
      return create(type, Map.of());
    }
    return type == String.class ? "" : Array.get(Array.newInstance(type, 1), 0);
  }
}
