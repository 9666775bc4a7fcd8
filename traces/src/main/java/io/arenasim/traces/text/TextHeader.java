package io.arenasim.traces.text;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.TraceOrigin;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The optional comments above the first call that give the version and the trace's origin. */
final class TextHeader {
  private static final int VERSION = 1;
  private static final int MAX_CORES = 1 << 16;
  private static final long MAX_BREAK_OFFSET_BYTES = (64 << 20) - 1;
  private static final int MAX_TUNABLES = 100;
  private static final Pattern ENTRY =
      Pattern.compile("#\\s*arenasim-([a-z-]+)\\s*:\\s*(.*)", Pattern.CASE_INSENSITIVE);

  private final List<String> tunables = new ArrayList<>();
  private final HeaderFacts facts = new HeaderFacts();
  private boolean hasExtras;
  private String glibc = "";
  private int cores;
  private long breakOffsetBytes;

  /** The comments that say {@code origin}. A line for each tunable keeps lines short. */
  static List<String> describe(TraceOrigin origin) {
    List<String> lines = new ArrayList<>(List.of("arenasim-trace: " + VERSION));
    if (announcesExtras(origin)) {
      lines.add("arenasim-extras: " + VERSION);
    }
    if (!origin.glibc().isEmpty()) {
      lines.add("arenasim-glibc: " + origin.glibc());
    }
    if (origin.cores() > 0) {
      lines.add("arenasim-cores: " + origin.cores());
    }
    for (String tunable : origin.tunables().split(":", -1)) {
      if (!tunable.isEmpty()) {
        lines.add("arenasim-tunable: " + tunable);
      }
    }
    if (origin.breakOffsetBytes() != 0) {
      lines.add("arenasim-break-offset: " + origin.breakOffsetBytes());
    }
    HeaderFacts.describe(origin.host(), origin.process())
        .forEach((key, value) -> lines.add("arenasim-" + key + ": " + value));
    return lines;
  }

  /** Whether the header for {@code origin} says that what follows {@code #+} is to be read. */
  static boolean announcesExtras(TraceOrigin origin) {
    return !origin.process().equals(RecordedProcess.UNKNOWN);
  }

  /** Takes in one comment. One with an unknown key is only a comment. */
  void read(String comment) {
    Matcher entry = ENTRY.matcher(comment);
    if (!entry.matches()) {
      return;
    }
    String value = entry.group(2);
    String key = entry.group(1).toLowerCase(Locale.ROOT);
    switch (key) {
      case "extras" -> {
        requireKnown(Quantities.parseCount(value));
        hasExtras = true;
      }
      case "trace" -> requireKnown(Quantities.parseCount(value));
      case "glibc" -> glibc = value;
      case "cores" -> cores = (int) Quantities.within(Quantities.parseCount(value), 1, MAX_CORES);
      case "tunable" -> addTunable(value);
      case "break-offset" ->
          breakOffsetBytes =
              Quantities.within(Quantities.parseBytes(value), 0, MAX_BREAK_OFFSET_BYTES);
      default -> facts.read(key, value);
    }
  }

  boolean hasExtras() {
    return hasExtras;
  }

  TraceOrigin origin() {
    return new TraceOrigin(
        glibc, cores, String.join(":", tunables), breakOffsetBytes, facts.host(), facts.process());
  }

  private void addTunable(String setting) {
    if (tunables.size() == MAX_TUNABLES) {
      throw new BadInputException("more than the limit of " + MAX_TUNABLES + " tunables");
    }
    tunables.add(setting);
  }

  private static void requireKnown(long version) {
    if (version > VERSION) {
      throw new BadInputException(
          "this trace has format version " + version + "; it needs a newer arenasim");
    }
  }
}
