package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads /proc/PID/smaps: a line for each mapping, and then a line for each of its figures. */
final class SmapsParser implements DumpParser {
  private static final Pattern MAPPING =
      Pattern.compile(
          "(\\p{XDigit}{1,16})-(\\p{XDigit}{1,16})\\s+([r-][w-][x-][sp])\\s+\\p{XDigit}+\\s+\\S+\\s+\\d+\\s*(.*)");
  private static final Pattern FIGURE = Pattern.compile("(Rss|AnonHugePages|Swap):\\s*(.*)");
  private static final Pattern KILOBYTES = Pattern.compile(COUNT + "\\s*(?i:kB)");
  private static final Pattern UNRESERVED = Pattern.compile("\\snr\\b");

  private final RegionTable regions = new RegionTable();
  private final Map<String, Long> figures = new HashMap<>();
  private @Nullable MatchResult mapping;
  private @Nullable Boolean isUnreserved;
  private boolean hasMappings;
  private boolean lacksFigures;
  private boolean hasFigures;
  private boolean hasStack;

  @Override
  public boolean accept(String line) {
    Matcher next = MAPPING.matcher(line);
    if (next.matches()) {
      endMapping();
      if (next.group(4).equals("[rollup]")) {
        return true;
      }
      mapping = next.toMatchResult();
      hasMappings = true;
      hasStack |= next.group(4).equals("[stack]");
      return true;
    }
    if (mapping == null) {
      return false;
    }
    if (line.startsWith("VmFlags:")) {
      isUnreserved = UNRESERVED.matcher(line).find();
      endMapping();
      return true;
    }
    Matcher figure = FIGURE.matcher(line);
    if (figure.matches()) {
      figures.put(figure.group(1), bytesOf(figure.group(2)));
    }
    return figure.matches();
  }

  @Override
  public void finish(Evidence.Builder evidence) {
    endMapping();
    if (hasMappings && !hasFigures) {
      evidence.noteUnusable("lists mappings without their RSS; save /proc/PID/smaps, not maps");
    }
    // The main thread's stack is near the end of every whole listing.
    regions.finish(DumpFormat.SMAPS, !hasStack || (lacksFigures && hasFigures), evidence);
  }

  private static long bytesOf(String text) {
    Matcher kilobytes = KILOBYTES.matcher(text);
    if (!kilobytes.matches()) {
      throw new BadInputException(
          "expected a number of kB, found " + BadInputException.quote(text));
    }
    return Long.parseLong(kilobytes.group(1)) << 10;
  }

  private void endMapping() {
    Long rssBytes = figures.get("Rss");
    if (mapping != null && rssBytes != null) {
      hasFigures = true;
      regions.add(
          new MemoryRegion(
              Long.parseUnsignedLong(mapping.group(1), 16),
              Long.parseUnsignedLong(mapping.group(2), 16),
              mapping.group(3),
              mapping.group(4),
              rssBytes,
              figures.get("AnonHugePages"),
              figures.get("Swap"),
              isUnreserved));
    }
    lacksFigures |= mapping != null && rssBytes == null;
    mapping = null;
    isUnreserved = null;
    figures.clear();
  }
}
