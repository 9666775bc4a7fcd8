package io.arenasim.host.diagnose;

import io.arenasim.host.diagnose.MallocTotals.ArenaUse;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;

/**
 * Reads the XML of {@code malloc_info}. Only the {@code malloc} element reaches the XML parser, so
 * a document type before it is never read, and no entity is ever defined.
 */
final class MallocInfoParser implements DumpParser {
  static final int MAX_CHARS = 32 << 20;
  private static final Pattern OPENING = Pattern.compile("<malloc[\\s>]");
  private static final String CLOSING = "</malloc>";
  private static final Pattern NUMBER = Pattern.compile(COUNT);

  private final StringBuilder element = new StringBuilder();
  private String whole = "";
  private int listings;

  @Override
  public boolean accept(String line) {
    Matcher opening = OPENING.matcher(line);
    int from = 0;
    if (opening.find()) {
      element.setLength(0);
      from = opening.start();
    } else if (element.isEmpty()) {
      return false;
    }
    int closing = line.indexOf(CLOSING, from);
    element
        .append(line, from, closing < 0 ? line.length() : closing + CLOSING.length())
        .append('\n');
    if (element.length() > MAX_CHARS) {
      throw new BadInputException(
          "the malloc_info element is larger than the limit of "
              + Quantities.formatBytes(MAX_CHARS));
    }
    if (closing >= 0) {
      whole = element.toString();
      element.setLength(0);
      listings++;
    }
    return true;
  }

  @Override
  public void finish(Evidence.Builder evidence) {
    if (!element.isEmpty() && whole.isEmpty()) {
      throw new BadInputException("the malloc_info XML stops before " + CLOSING);
    }
    if (whole.isEmpty()) {
      return;
    }
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    try {
      MallocTotals totals = read(factory.createXMLStreamReader(new StringReader(whole)));
      evidence.addTotals(DumpFormat.MALLOC_INFO, totals, listings);
    } catch (XMLStreamException e) {
      int line = e.getLocation() == null ? 1 : e.getLocation().getLineNumber();
      throw new BadInputException(
          "line " + line + " of the malloc element is not well-formed XML, or uses an entity");
    }
  }

  /** Figures are kept under names such as "total rest size", for one arena at a time. */
  private static MallocTotals read(XMLStreamReader xml) throws XMLStreamException {
    List<ArenaUse> arenas = new ArrayList<>();
    Map<String, Long> figures = new HashMap<>();
    while (xml.hasNext()) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        readFigures(xml, figures);
      } else if (event == XMLStreamConstants.END_ELEMENT && xml.getLocalName().equals("heap")) {
        MallocTotals.addWithinLimit(arenas, arenaOf(arenas.size(), figures));
        figures.clear();
      }
    }
    if (arenas.isEmpty()) {
      throw new BadInputException("the malloc element holds no heap");
    }
    return new MallocTotals(arenas, figures.get("total mmap size"));
  }

  private static void readFigures(XMLStreamReader xml, Map<String, Long> figures) {
    String tag = xml.getLocalName();
    String name = tag + " " + xml.getAttributeValue(null, "type");
    switch (tag) {
      case "size", "unsorted" -> {
        figures.merge("bins size", number(xml, "total"), Long::sum);
        figures.merge("bins count", number(xml, "count"), Long::sum);
      }
      case "total" -> {
        figures.put(name + " size", number(xml, "size"));
        figures.put(name + " count", number(xml, "count"));
      }
      case "system", "aspace" -> figures.put(name, number(xml, "size"));
      default -> {}
    }
  }

  private static ArenaUse arenaOf(int number, Map<String, Long> figures) {
    Long systemBytes = figures.get("system current");
    Long restBytes = figures.get("total rest size");
    if (systemBytes == null || restBytes == null) {
      throw new BadInputException("heap " + number + " of the malloc element lacks its totals");
    }
    long listedBytes = restBytes + figures.getOrDefault("total fast size", 0L);
    // glibc adds up raw size fields, in which each binned chunk has one flag bit set.
    long flagBytes =
        figures.getOrDefault("bins count", 0L) - figures.getOrDefault("total fast count", 0L);
    long freeBytes = Math.max(0, Math.min(systemBytes, listedBytes - flagBytes));
    // Older versions leave the top out.
    long topBytes = Math.min(freeBytes, listedBytes - figures.getOrDefault("bins size", 0L));
    return new ArenaUse(
        number, systemBytes, freeBytes, topBytes > 0 ? topBytes : null, heapsOf(figures));
  }

  private static @Nullable Integer heapsOf(Map<String, Long> figures) {
    Long heaps = figures.get("aspace subheaps");
    return heaps == null ? null : (int) Math.min(Integer.MAX_VALUE, heaps);
  }

  private static long number(XMLStreamReader xml, String attribute) {
    String text = String.valueOf(xml.getAttributeValue(null, attribute)).strip();
    if (!NUMBER.matcher(text).matches()) {
      throw new BadInputException(
          "line "
              + xml.getLocation().getLineNumber()
              + " of the malloc element: expected a number as its "
              + attribute);
    }
    return Long.parseLong(text);
  }
}
