package io.arenasim.host.diagnose;

import io.arenasim.host.diagnose.MallocTotals.ArenaUse;
import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads what {@code malloc_stats} prints. A log may have put a prefix before each line. */
final class MallocStatsParser implements DumpParser {
  private static final Pattern SECTION =
      Pattern.compile("\\b(?:Arena (\\d{1,9})|Total \\(incl\\. mmap\\)):$");
  private static final Pattern FIGURE = Pattern.compile("\\b(system|in use) bytes\\s*=(.*)");
  private static final Pattern NUMBER = Pattern.compile("\\d{1,10}");
  private static final int NO_SECTION = -2;
  private static final int TOTAL = -1;

  private final List<ArenaUse> arenas = new ArrayList<>();
  private @Nullable Long mappedBytes;
  private int section = NO_SECTION;
  private long systemBytes;
  private int listings;

  @Override
  public boolean accept(String line) {
    Matcher heading = SECTION.matcher(line);
    if (heading.find()) {
      begin(heading.group(1) == null ? TOTAL : Integer.parseInt(heading.group(1)));
      return true;
    }
    Matcher figure = FIGURE.matcher(line);
    if (section == NO_SECTION || !figure.find()) {
      return false;
    }
    String number = figure.group(2).strip();
    if (!NUMBER.matcher(number).matches()) {
      throw new BadInputException(
          "expected a number of bytes, found " + BadInputException.quote(number));
    }
    if (figure.group(1).equals("system")) {
      systemBytes = Long.parseLong(number);
    } else if (systemBytes >= 0) {
      end(Long.parseLong(number));
    }
    return true;
  }

  @Override
  public void finish(Evidence.Builder evidence) {
    if (arenas.isEmpty()) {
      return;
    }
    evidence.addTotals(DumpFormat.MALLOC_STATS, new MallocTotals(arenas, mappedBytes), listings);
    if (mappedBytes == null || arenas.get(0).number() != 0) {
      evidence.warn("only a part of the malloc_stats listing is there, so figures may be too low");
    }
  }

  private void begin(int next) {
    if (next == 0) {
      arenas.clear();
      mappedBytes = null;
      listings++;
    }
    section = next;
    systemBytes = -1;
  }

  /** glibc prints the low 32 bits, so a difference is right below 4 GiB even where a sum is not. */
  private void end(long inUseBytes) {
    if (section == TOTAL) {
      mappedBytes = low32(systemBytes - new MallocTotals(arenas, null).systemBytes());
    } else {
      long freeBytes = low32(systemBytes - inUseBytes);
      MallocTotals.addWithinLimit(
          arenas, new ArenaUse(section, inUseBytes + freeBytes, freeBytes, null, null));
    }
    section = NO_SECTION;
  }

  private static long low32(long bytes) {
    return Integer.toUnsignedLong((int) bytes);
  }
}
