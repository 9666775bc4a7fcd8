package io.arenasim.workloads.generator.conf;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** A value of an experiment file. Every complaint about it starts with its {@link #place}. */
public sealed interface ConfNode {
  /** A file, line and key, or an option. */
  String place();

  /** A word, number or phrase, as it was typed. */
  record Text(String place, String value) implements ConfNode {}

  /** A list in square brackets. */
  record Items(String place, List<ConfNode> values) implements ConfNode {}

  /** An object in braces, with lower-case keys in the order of their lines. */
  record Fields(String place, Map<String, ConfNode> values) implements ConfNode {
    public boolean has(String key) {
      return values.containsKey(key);
    }

    public ConfNode get(String key) {
      ConfNode value = values.get(key);
      if (value == null) {
        throw bad("'" + key + "' is missing");
      }
      return value;
    }

    public ConfNode get(String key, String fallback) {
      return values.getOrDefault(key, new Text(place, fallback));
    }

    /** These fields, with {@code others} added or in place of their namesakes. */
    public Fields with(Map<String, ? extends ConfNode> others) {
      Map<String, ConfNode> merged = new LinkedHashMap<>(values);
      merged.putAll(others);
      return new Fields(place, merged);
    }

    public Fields without(Collection<String> keys) {
      Map<String, ConfNode> rest = new LinkedHashMap<>(values);
      rest.keySet().removeAll(keys);
      return new Fields(place, rest);
    }

    /** Refuses any other key, naming the nearest of these. */
    public Fields only(Collection<String> keys) {
      for (Map.Entry<String, ConfNode> field : values.entrySet()) {
        if (!keys.contains(field.getKey())) {
          throw field.getValue().unknownKey(field.getKey(), keys);
        }
      }
      return this;
    }
  }

  /** The text; a list of texts reads as one, with commas between. */
  default String text() {
    if (this instanceof Text text) {
      return text.value();
    }
    if (this instanceof Items items) {
      return String.join(", ", items.values().stream().map(ConfNode::text).toList());
    }
    throw bad("expected a value, not an object in braces");
  }

  default List<ConfNode> items() {
    if (this instanceof Items items) {
      return items.values();
    }
    throw bad("expected a list in square brackets");
  }

  default Fields fields() {
    if (this instanceof Fields fields) {
      return fields;
    }
    throw bad("expected an object in braces");
  }

  /** The text as {@code parser} reads it. */
  default <T> T as(Function<String, T> parser) {
    String text = text();
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw e.at(place());
    }
  }

  default long count(long min, long max) {
    return as(text -> Quantities.within(Quantities.parseCount(text), min, max));
  }

  /** The complaint that this value's {@code key} is none of {@code valid}. */
  default BadInputException unknownKey(String key, Collection<String> valid) {
    String where = place().replaceFirst(":? " + Pattern.quote(key) + "$", "");
    return Names.unknown("key", key, valid).at(where);
  }

  default BadInputException bad(String cause) {
    return new BadInputException(place() + ": " + cause);
  }
}
