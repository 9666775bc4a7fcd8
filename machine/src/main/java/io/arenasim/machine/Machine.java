package io.arenasim.machine;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import com.typesafe.config.ConfigObject;
import com.typesafe.config.ConfigValue;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToLongFunction;
import org.apache.commons.io.IOUtils;

/**
 * A machine profile: its size, and what each mechanism costs on it.
 *
 * @param memoryBytes RAM and swap; Linux refuses any single request beyond it
 * @param costs by {@link Cost} ordinal, each in the unit that its key names
 */
public record Machine(int cores, long memoryBytes, long[] costs) {
  public static final int MAX_CORES = 8192;
  private static final int FORMAT = 1;
  private static final long MAX_COST_NS = 1_000_000_000;
  private static final String SHIPPED = "io/arenasim/machine/machine.conf";

  /** The profile that comes with arenasim. */
  public static Machine shipped() {
    return of(ConfigFactory.empty());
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
    number(entries, "format", Machine::parseFormat, 1, FORMAT);
    long[] costs = new long[Cost.values().length];
    for (Cost cost : Cost.values()) {
      costs[cost.ordinal()] =
          number(
              entries,
              cost.toString(),
              cost == Cost.CHUNK_STEP ? Quantities::parseCount : Quantities::parseNs,
              1,
              MAX_COST_NS);
    }
    return new Machine(
        (int) number(entries, "cores", Quantities::parseCount, 1, MAX_CORES),
        number(entries, "memory-bytes", Quantities::parseBytes, 1 << 20, 1L << 46),
        costs);
  }

  public long ns(Cost cost) {
    return costs[cost.ordinal()];
  }

  public long chunkStepPs() {
    return costs[Cost.CHUNK_STEP.ordinal()];
  }

  /** The time to copy or clear so many bytes. */
  public long copyNs(long bytes) {
    return bytes * ns(Cost.COPY_KIB) / 1024;
  }

  /** Every key of the profile with its value, in the order of the shipped file. */
  public Map<String, Long> entries() {
    Map<String, Long> entries = new LinkedHashMap<>();
    entries.put("format", (long) FORMAT);
    entries.put("cores", (long) cores);
    entries.put("memory-bytes", memoryBytes);
    for (Cost cost : Cost.values()) {
      entries.put(cost.toString(), costs[cost.ordinal()]);
    }
    return entries;
  }

  /** The text of a profile file: the shipped one, with its comments, and these values. */
  public String toProfile() throws IOException {
    String text = IOUtils.resourceToString(SHIPPED, UTF_8, Machine.class.getClassLoader());
    for (Map.Entry<String, Long> entry : entries().entrySet()) {
      text =
          text.replaceFirst(
              "(?m)^" + entry.getKey() + " = .*", entry.getKey() + " = " + entry.getValue());
    }
    return text;
  }

  private static long parseFormat(String text) {
    long format = Quantities.parseCount(text);
    if (format > FORMAT) {
      throw new BadInputException(format + " is newer than this arenasim can read");
    }
    return format;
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
