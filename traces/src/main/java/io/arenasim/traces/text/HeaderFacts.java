package io.arenasim.traces.text;

import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** The entries of a text trace's header that describe the recorded host and process. */
final class HeaderFacts {
  private static final int MAX_CORES = 1 << 16;
  private static final long MAX_QUANTITY = 1L << 60;
  private static final long MAX_COST_NS = 1_000_000_000;
  private static final String[] YES_OR_NO = {"yes", "no"};
  private static final String[] HUGE_PAGE_MODES = {"always", "madvise", "never"};
  private static final Set<String> UNKNOWN_VALUES = Set.of("", "0", "no");

  /** The highest value of each entry that is a number. */
  private static final Map<String, Long> LIMITS =
      Map.ofEntries(
          Map.entry("page-bytes", MAX_QUANTITY),
          Map.entry("affinity-cores", (long) MAX_CORES),
          Map.entry("quota-millicores", MAX_QUANTITY),
          Map.entry("busy-percent", 100L),
          Map.entry("page-fault-ns", MAX_COST_NS),
          Map.entry("system-call-ns", MAX_COST_NS),
          Map.entry("pid", (long) Integer.MAX_VALUE),
          Map.entry("parent-pid", (long) Integer.MAX_VALUE),
          Map.entry("started-ns", MAX_QUANTITY),
          Map.entry("peak-rss-bytes", MAX_QUANTITY),
          Map.entry("cpu-ns", MAX_QUANTITY));

  private final Map<String, Long> numbers = new HashMap<>();
  private final Map<String, String> words = new HashMap<>();

  /** The entries, by key, for what is known. */
  static Map<String, Object> describe(RecordedHost host, RecordedProcess process) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("architecture", oneLine(host.architecture()));
    facts.put("page-bytes", host.pageBytes());
    facts.put("huge-pages", host.hugePages());
    facts.put("affinity-cores", host.affinityCores());
    facts.put("quota-millicores", host.quotaMilliCores());
    facts.put("busy-percent", host.busyPercent());
    facts.put("page-fault-ns", host.pageFaultNs());
    facts.put("system-call-ns", host.systemCallNs());
    facts.put("program", oneLine(process.program()));
    facts.put("pid", process.pid());
    facts.put("parent-pid", process.parentPid());
    facts.put("forked", process.isForked() ? "yes" : "no");
    facts.put("started-ns", process.startedNs());
    facts.put("peak-rss-bytes", process.peakRssBytes());
    facts.put("cpu-ns", process.cpuNs());
    facts.values().removeIf(value -> UNKNOWN_VALUES.contains(value.toString()));
    return facts;
  }

  /** Takes in one entry. One with an unknown key is only a comment. */
  void read(String key, String value) {
    Long limit = LIMITS.get(key);
    if (limit != null) {
      numbers.put(key, Quantities.within(Quantities.parseCount(value), 0, limit));
      return;
    }
    switch (key) {
      case "architecture", "program" -> words.put(key, oneLine(value));
      case "huge-pages" -> words.put(key, Names.choose("mode", value, HUGE_PAGE_MODES));
      case "forked" -> words.put(key, Names.choose("answer", value, YES_OR_NO));
      default -> {}
    }
  }

  RecordedHost host() {
    return new RecordedHost(
        word("architecture"),
        number("page-bytes"),
        word("huge-pages"),
        (int) number("affinity-cores"),
        number("quota-millicores"),
        (int) number("busy-percent"),
        number("page-fault-ns"),
        number("system-call-ns"));
  }

  RecordedProcess process() {
    return new RecordedProcess(
        word("program"),
        (int) number("pid"),
        (int) number("parent-pid"),
        word("forked").equals("yes"),
        number("started-ns"),
        number("peak-rss-bytes"),
        number("cpu-ns"));
  }

  private long number(String key) {
    return numbers.getOrDefault(key, 0L);
  }

  private String word(String key) {
    return words.getOrDefault(key, "");
  }

  private static String oneLine(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]", "?");
  }
}
