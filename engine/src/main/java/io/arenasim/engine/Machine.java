package io.arenasim.engine;

import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigException;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigParseOptions;
import com.typesafe.config.ConfigResolveOptions;
import com.typesafe.config.ConfigValue;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.engine.input.Names;
import io.arenasim.engine.input.Quantities;
import io.arenasim.engine.input.TextInput;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;

/**
 * A machine profile: its size, and what each mechanism costs on it.
 *
 * @param memoryBytes RAM and swap; Linux refuses any single request beyond it
 * @param costsNs by {@link Cost} ordinal
 */
public record Machine(int cores, long memoryBytes, long[] costsNs) {
  public static final int MAX_CORES = 8192;
  private static final int FORMAT = 1;
  private static final long MAX_COST_NS = 1_000_000_000;
  private static final String SHIPPED = "io/arenasim/engine/machine.conf";

  /** The profile that comes with arenasim. */
  public static Machine shipped() {
    return of(ConfigFactory.empty());
  }

  /** Reads a profile file. */
  public static Machine read(Path file) {
    ConfigParseOptions options =
        ConfigParseOptions.defaults().setOriginDescription(file.toString());
    try {
      return of(
          ConfigFactory.parseString(TextInput.read(file, 1 << 20), options)
              .resolve(ConfigResolveOptions.noSystem()));
    } catch (ConfigException e) {
      throw new BadInputException(String.valueOf(e.getMessage()).replaceFirst(": (\\d+):", ":$1:"));
    }
  }

  /** The profile in {@code config}; what it leaves out is as in the shipped one. */
  public static Machine of(Config config) {
    ConfigObject shipped =
        ConfigFactory.parseResources(Machine.class.getClassLoader(), SHIPPED).root();
    Map<String, ConfigValue> entries = new HashMap<>(shipped);
    config
        .root()
        .forEach(
            (key, value) -> {
              if (entries.put(key.toLowerCase(Locale.ROOT), value) == null) {
                throw Names.unknown("key", key, shipped.keySet()).at(placeOf(value));
              }
            });
    number(entries, "format", Quantities::parseCount, FORMAT, FORMAT);
    long[] costsNs = new long[Cost.values().length];
    for (Cost cost : Cost.values()) {
      costsNs[cost.ordinal()] =
          number(entries, cost.toString(), Quantities::parseNs, 1, MAX_COST_NS);
    }
    return new Machine(
        (int) number(entries, "cores", Quantities::parseCount, 1, MAX_CORES),
        number(entries, "memory-bytes", Quantities::parseBytes, 1 << 20, 1L << 46),
        costsNs);
  }

  public long ns(Cost cost) {
    return costsNs[cost.ordinal()];
  }

  /** The time to copy or clear so many bytes. */
  public long copyNs(long bytes) {
    return bytes * ns(Cost.COPY_KIB) >>> 10;
  }

  /** Every key of the profile with its value, in the order of the shipped file. */
  public Map<String, Long> entries() {
    Map<String, Long> entries = new LinkedHashMap<>();
    entries.put("format", (long) FORMAT);
    entries.put("cores", (long) cores);
    entries.put("memory-bytes", memoryBytes);
    for (Cost cost : Cost.values()) {
      entries.put(cost.toString(), ns(cost));
    }
    return entries;
  }

  private static long number(
      Map<String, ConfigValue> entries,
      String key,
      ToLongFunction<String> parser,
      long min,
      long max) {
    ConfigValue value = requireNonNull(entries.get(key));
    try {
      return Quantities.within(parser.applyAsLong(String.valueOf(value.unwrapped())), min, max);
    } catch (BadInputException e) {
      throw e.at(placeOf(value) + ": " + key);
    }
  }

  private static String placeOf(ConfigValue value) {
    return value.origin().description().replaceFirst(": (\\d+)(-\\d+)?$", ":$1");
  }
}
