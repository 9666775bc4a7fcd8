package io.arenasim.kernel;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The mapped ranges of the address space; like neighbours are joined, as Linux joins them. */
final class Mappings {
  private final TreeMap<Long, Mapping> byStart = new TreeMap<>();
  private long totalBytes;
  private long dataBytes;

  long totalBytes() {
    return totalBytes;
  }

  long dataBytes() {
    return dataBytes;
  }

  List<Mapping> all() {
    return List.copyOf(byStart.values());
  }

  @Nullable Mapping at(long address) {
    Map.Entry<Long, Mapping> below = byStart.floorEntry(address);
    return below != null && address < below.getValue().end() ? below.getValue() : null;
  }

  boolean isFree(long start, long end) {
    Map.Entry<Long, Mapping> last = byStart.lowerEntry(end);
    return last == null || last.getValue().end() <= start;
  }

  /** The mapped parts of a range, in order. */
  List<Mapping> within(long start, long end) {
    Mapping first = at(start);
    List<Mapping> parts = new ArrayList<>();
    for (Mapping whole : byStart.subMap(first == null ? start : first.start(), end).values()) {
      parts.add(whole.between(Math.max(start, whole.start()), Math.min(end, whole.end())));
    }
    return parts;
  }

  /** The start of the highest free range of this size between the bounds, or zero. */
  long highestGap(long bytes, long floor, long ceiling) {
    long end = ceiling;
    for (Mapping below : byStart.headMap(ceiling, false).descendingMap().values()) {
      if (end - below.end() >= bytes) {
        break;
      }
      end = below.start();
    }
    return end - bytes >= floor ? end - bytes : 0;
  }

  /** Maps a range, replacing whatever was there. */
  void put(Mapping mapping) {
    remove(mapping.start(), mapping.end());
    Mapping joined = mapping;
    Mapping before = at(mapping.start() - 1);
    if (before != null && before.continuesInto(mapping)) {
      drop(before);
      joined = joined.between(before.start(), joined.end());
    }
    Mapping after = byStart.get(mapping.end());
    if (after != null && mapping.continuesInto(after)) {
      drop(after);
      joined = joined.between(joined.start(), after.end());
    }
    insert(joined);
  }

  void remove(long start, long end) {
    while (!isFree(start, end)) {
      Mapping whole = requireNonNull(byStart.lowerEntry(end)).getValue();
      drop(whole);
      if (whole.end() > end) {
        insert(whole.between(end, whole.end()));
      }
      if (whole.start() < start) {
        insert(whole.between(whole.start(), start));
      }
    }
  }

  private void insert(Mapping mapping) {
    byStart.put(mapping.start(), mapping);
    count(mapping, mapping.bytes());
  }

  private void drop(Mapping mapping) {
    byStart.remove(mapping.start());
    count(mapping, -mapping.bytes());
  }

  private void count(Mapping mapping, long bytes) {
    totalBytes += bytes;
    dataBytes += mapping.isData() ? bytes : 0;
  }
}
