package io.arenasim.host.diagnose;

import io.arenasim.io.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code pmap -X} and {@code -XX}, whose columns vary with the kernel. */
final class LongPmapParser implements DumpParser {
  private static final Pattern HEADING = Pattern.compile("Address\\s+Perm\\s.*\\sMapping");
  private static final Pattern ROW =
      Pattern.compile("\\p{XDigit}{1,16}\\s+[r-][w-][x-][sp]\\s+\\p{XDigit}+\\s+\\p{XDigit}+:.*");
  private static final Pattern BLANKS = Pattern.compile("\\s+");
  private static final Pattern NUMBER = Pattern.compile(COUNT);
  private static final Pattern FLAG = Pattern.compile("[a-z?]{2}");

  private final RegionTable regions = new RegionTable();
  private List<String> columns = List.of();
  private boolean lacksHeading;
  private boolean hasStack;

  @Override
  public boolean accept(String line) {
    if (HEADING.matcher(line).matches()) {
      columns = List.of(BLANKS.split(line, -1));
      return true;
    }
    if (!ROW.matcher(line).matches()) {
      return false;
    }
    if (columns.contains("Size") && columns.contains("Rss")) {
      add(BLANKS.split(line, -1));
    } else {
      lacksHeading = true;
    }
    return true;
  }

  @Override
  public void finish(Evidence.Builder evidence) {
    if (lacksHeading) {
      evidence.noteUnusable("pmap -X needs its heading, with Size and Rss, above its rows");
    }
    regions.finish(DumpFormat.PMAP_LONG, !hasStack || lacksHeading, evidence);
  }

  private void add(String[] fields) {
    boolean hasFlags = columns.contains("VmFlags");
    int nameAt = Math.min(fields.length, columns.size() - (hasFlags ? 2 : 1));
    boolean isUnreserved = false;
    for (; hasFlags && nameAt < fields.length && FLAG.matcher(fields[nameAt]).matches(); nameAt++) {
      isUnreserved |= fields[nameAt].equals("nr");
    }
    String name = String.join(" ", Arrays.copyOfRange(fields, nameAt, fields.length));
    hasStack |= name.equals("[stack]");
    long start = Long.parseUnsignedLong(fields[0], 16);
    regions.add(
        new MemoryRegion(
            start,
            start + bytes("Size", fields),
            fields[1],
            name,
            bytes("Rss", fields),
            bytesIfListed("AnonHugePages", fields),
            bytesIfListed("Swap", fields),
            hasFlags ? isUnreserved : null));
  }

  private @Nullable Long bytesIfListed(String column, String[] fields) {
    return columns.contains(column) ? bytes(column, fields) : null;
  }

  private long bytes(String column, String[] fields) {
    int at = columns.indexOf(column);
    if (at >= fields.length || !NUMBER.matcher(fields[at]).matches()) {
      throw new BadInputException("expected a number of kB under " + column);
    }
    return Long.parseLong(fields[at]) << 10;
  }
}
