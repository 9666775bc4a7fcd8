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
import java.util.Set;
import java.util.function.ToLongFunction;
import org.apache.commons.io.IOUtils;

/**
 * A machine profile: its size, and what each mechanism costs on it.
 *
 * @param memoryBytes RAM and swap; Linux refuses any single request beyond it
 * @param costs by {@link Cost} ordinal, each in the unit that its key names
 */
public record Machine(int cores, long memoryBytes, long[] costs, MeasuredError error) {
  public static final int MAX_CORES = 8192;
  private static final int FORMAT = 1;
  private static final String TIME_ERROR = "time-error-percent";
  private static final String WORST_TIME_ERROR = "worst-time-error-percent";
  private static final String SLOWDOWN_ERROR = "slowdown-error-percent";
  private static final String SHIPPED = "io/arenasim/machine/machine.conf";
  private static final String MEASURED_HEADING =
      "# A machine profile, as measured by 'arenasim calibrate'. Use it with --machine FILE.\n";

  /**
   * How much of a futex call is hidden behind the waits for the lock's line, which are charged
   * apart. They are fitted to how often real threads collide at each length of pause.
   */
  private static final long WAKE_OVERLAP_NS = 75;

  private static final long WAIT_OVERLAP_NS = 47;
  private static final long QUICK_FUTEX_CALL_NS = 277;

  /** A wake fetches about so many lines from the sleeper's core before it can stop a halt. */
  private static final long WAKE_TRANSFERS = 6;

  /** Profiles from before these entries were measured and fitted with one cost for both. */
  private static final Map<Cost, Cost> STAND_INS =
      Map.of(Cost.QUICK_WAKE, Cost.FUTEX_WAKE, Cost.QUICK_WAKE_LATENCY, Cost.WAKE_LATENCY);

  /** Older profiles have these entries, for rules that the model has lost. */
  private static final Set<String> RETIRED =
      Set.of("sleep-idle-ns", "preempt-delay-percent", "wake-preempt-percent");

  /** The profile that comes with arenasim. */
  public static Machine shipped() {
    return of(ConfigFactory.empty());
  }

  /** The profile in {@code config}; what it leaves out is as in the shipped one. */
  public static Machine of(Config config) {
    ConfigObject shipped =
        ConfigFactory.parseResources(Machine.class.getClassLoader(), SHIPPED).root();
    Map<String, ConfigValue> entries = new HashMap<>();
    config
        .root()
        .forEach(
            (key, value) -> {
              String known = key.toLowerCase(Locale.ROOT);
              if (!shipped.containsKey(known) && !RETIRED.contains(known)) {
                throw Names.unknown("key", key, shipped.keySet()).at(placeOf(value));
              }
              entries.put(known, value);
            });
    STAND_INS.forEach(
        (cost, standIn) -> {
          if (entries.containsKey(standIn.toString())) {
            entries.putIfAbsent(cost.toString(), entries.get(standIn.toString()));
          }
        });
    shipped.forEach(entries::putIfAbsent);
    number(entries, "format", Machine::parseFormat, 1, FORMAT);
    long[] costs = new long[Cost.values().length];
    for (Cost cost : Cost.values()) {
      costs[cost.ordinal()] =
          number(
              entries,
              cost.toString(),
              cost.isInNs() ? Quantities::parseNs : Quantities::parseCount,
              1,
              cost.max());
    }
    return new Machine(
        (int) number(entries, "cores", Quantities::parseCount, 1, MAX_CORES),
        number(entries, "memory-bytes", Quantities::parseBytes, 1 << 20, 1L << 46),
        costs,
        new MeasuredError(
            errorPercent(entries, TIME_ERROR),
            errorPercent(entries, WORST_TIME_ERROR),
            errorPercent(entries, SLOWDOWN_ERROR)));
  }

  /** This profile with one entry changed, to the nearest value that is allowed. */
  public Machine with(Cost cost, long value) {
    long[] changed = costs.clone();
    changed[cost.ordinal()] = Math.max(1, Math.min(cost.max(), value));
    return new Machine(cores, memoryBytes, changed, error);
  }

  /** This profile with one entry multiplied, to the nearest value that is allowed. */
  public Machine scaled(Cost cost, double factor) {
    return with(cost, Math.round((double) get(cost) * factor));
  }

  public Machine with(MeasuredError measured) {
    return new Machine(cores, memoryBytes, costs, measured);
  }

  /** An entry in the unit that its key names. */
  public long get(Cost cost) {
    return costs[cost.ordinal()];
  }

  public long ns(Cost cost) {
    return get(cost);
  }

  public long chunkStepPs() {
    return get(Cost.CHUNK_STEP);
  }

  /** How long a call waits for a cache line that another core wrote last. */
  public long lineWaitNs() {
    return ns(Cost.LINE_TRANSFER) * get(Cost.LINE_WAIT) / 100;
  }

  /** The same for a chunk that is taken from a fastbin. */
  public long fastbinWaitNs() {
    return ns(Cost.LINE_TRANSFER) * get(Cost.FASTBIN_WAIT) / 100;
  }

  /** A {@code futex_wake} that finds nobody. It is the quicker of the two calls that are probed. */
  public long idleWakeNs() {
    return futexCallLessNs(WAKE_OVERLAP_NS);
  }

  /** A {@code futex_wait} that does not sleep. It fetches the lock and the list of sleepers. */
  public long idleWaitNs() {
    return futexCallLessNs(WAIT_OVERLAP_NS) + 2 * lineWaitNs();
  }

  /** A call that is quicker than usual overlaps less in proportion. */
  private long futexCallLessNs(long overlapNs) {
    long callNs = ns(Cost.FUTEX_CALL);
    return callNs - overlapNs * Math.min(callNs, QUICK_FUTEX_CALL_NS) / QUICK_FUTEX_CALL_NS;
  }

  /** From the call of {@code futex_wait} until it looks at the lock. */
  public long futexCheckNs() {
    return ns(Cost.FUTEX_CALL) * get(Cost.FUTEX_CHECK) / 100;
  }

  /**
   * How soon after a sleep a wake must begin to find the core still running. Between distant cores
   * none is in time.
   */
  public long haltNs() {
    return Math.max(0, ns(Cost.CONTEXT_SWITCH) * 2 / 3 - WAKE_TRANSFERS * ns(Cost.LINE_TRANSFER));
  }

  /**
   * How long after a sleep its core has halted fully. It first stops its timer, which takes about
   * as long as to interrupt another core.
   */
  public long fullHaltNs() {
    return haltNs() + ns(Cost.FUTEX_WAKE) - ns(Cost.QUICK_WAKE);
  }

  /**
   * How soon after a sleep a thread must be back in the queue to find its core still running. Its
   * waker first waits until it has left the core, so none is back any sooner.
   */
  public long crowdedHaltNs() {
    return enqueueNs() + (haltNs() > 0 ? ns(Cost.CONTEXT_SWITCH) : 0);
  }

  /** From the call that wakes a thread until it is in its core's queue; the call lasts longer. */
  public long enqueueNs() {
    return ns(Cost.QUICK_WAKE);
  }

  /** As {@link Cost#QUICK_WAKE} for a thread that shares its core, without any interrupt. */
  public long sharedWakeNs() {
    return ns(Cost.QUICK_WAKE) * 3 / 2;
  }

  /**
   * What a core spends on a tick before it switches threads. In a virtual machine that takes as
   * long as to rouse an idle core, even where the switch itself is cheap.
   */
  public long tickInterruptNs() {
    return Math.max(ns(Cost.CONTEXT_SWITCH), ns(Cost.QUICK_WAKE_LATENCY) - enqueueNs());
  }

  /** The same for an interrupt from the core that has woken a thread. */
  public long wakeInterruptNs() {
    return Math.max(tickInterruptNs(), haltedExtraNs() / 2);
  }

  /** From when a thread that preempts is queued until the one that runs there is interrupted. */
  public long preemptNs() {
    return 1 + Math.max(enqueueNs() / 2, haltedExtraNs() * 35 / 100);
  }

  /** Pages are given back only once every other running core has dropped them from its TLB. */
  public long shootdownNs() {
    return Math.max(0, haltedExtraNs());
  }

  /** This is mostly an interrupt from another core, which takes nearly as long at a busy one. */
  private long haltedExtraNs() {
    return ns(Cost.WAKE_LATENCY) - ns(Cost.QUICK_WAKE_LATENCY);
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
    entries.put(TIME_ERROR, error.timePercent());
    entries.put(WORST_TIME_ERROR, error.worstTimePercent());
    entries.put(SLOWDOWN_ERROR, error.slowdownPercent());
    return entries;
  }

  /** The text of a profile file: the shipped one, with its comments, and these values. */
  public String toProfile() throws IOException {
    String text = IOUtils.resourceToString(SHIPPED, UTF_8, Machine.class.getClassLoader());
    text = MEASURED_HEADING + text.substring(text.indexOf("format = "));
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

  private static long errorPercent(Map<String, ConfigValue> entries, String key) {
    return number(entries, key, Quantities::parseCount, 0, MeasuredError.MAX_PERCENT);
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
