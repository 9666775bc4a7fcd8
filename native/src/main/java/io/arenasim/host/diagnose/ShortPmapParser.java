package io.arenasim.host.diagnose;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads {@code pmap -x}, whose rows need no heading. */
final class ShortPmapParser implements DumpParser {
  private static final String ADDRESS = "(\\p{XDigit}{8,16})\\s+";
  private static final String MODE = "([r-][w-][x-])([sp-])[R-]?(?:\\s+(.*))?";
  private static final Pattern ROW =
      Pattern.compile(ADDRESS + COUNT + "\\s+" + COUNT + "\\s+\\d+\\s+" + MODE);
  private static final Pattern ROW_WITHOUT_RSS = Pattern.compile(ADDRESS + "\\d+K?\\s+" + MODE);
  private static final Pattern TOTAL = Pattern.compile("total kB\\s+\\d+\\s+" + COUNT + "\\s.*");

  private final RegionTable regions = new RegionTable();
  private boolean lacksRss;
  private boolean hasStack;
  private long totalRssBytes;

  @Override
  public boolean accept(String line) {
    Matcher row = ROW.matcher(line);
    if (row.matches()) {
      add(row);
      return true;
    }
    Matcher total = TOTAL.matcher(line);
    if (total.matches()) {
      totalRssBytes = Long.parseLong(total.group(1)) << 10;
      return true;
    }
    lacksRss |= ROW_WITHOUT_RSS.matcher(line).matches();
    return false;
  }

  @Override
  public void finish(Evidence.Builder evidence) {
    if (lacksRss) {
      evidence.noteUnusable("lists mappings without their RSS; save pmap -x, not plain pmap");
    }
    regions.finish(
        DumpFormat.PMAP_SHORT, !hasStack || regions.rssBytes() < totalRssBytes, evidence);
  }

  private void add(Matcher row) {
    long start = Long.parseUnsignedLong(row.group(1), 16);
    String name = row.group(6) == null ? "" : row.group(6).replaceAll("^\\[ (\\w+) ]$", "[$1]");
    hasStack |= name.equals("[stack]");
    regions.add(
        new MemoryRegion(
            start,
            start + (Long.parseLong(row.group(2)) << 10),
            row.group(4) + (row.group(5).equals("s") ? "s" : "p"),
            name.equals("[anon]") ? "" : name,
            Long.parseLong(row.group(3)) << 10,
            null,
            null,
            null));
  }
}
