package io.arenasim.experiments.inspect;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.experiments.sampling.Inspector;
import java.util.Comparator;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/** The XML that glibc's {@code malloc_info} writes. */
public final class MallocInfo {
  /** glibc adds up raw size fields, and in a binned chunk's the PREV_INUSE bit is always set. */
  private static final long PREVIOUS_IN_USE = 1;

  /** The figures that close each arena's element, and then the whole. */
  private static final class Totals {
    long fastChunks;
    long fastBytes;
    long otherChunks;
    long otherBytes;
    long systemBytes;
    long maxSystemBytes;
    long heapBytes;
    long writableBytes;

    void add(Totals arena) {
      fastChunks += arena.fastChunks;
      fastBytes += arena.fastBytes;
      otherChunks += arena.otherChunks;
      otherBytes += arena.otherBytes;
      systemBytes += arena.systemBytes;
      maxSystemBytes += arena.maxSystemBytes;
      heapBytes += arena.heapBytes;
      writableBytes += arena.writableBytes;
    }
  }

  private final StringBuilder xml = new StringBuilder();

  private MallocInfo() {}

  public static String of(Inspector process) {
    MallocInfo info = new MallocInfo();
    info.appendProcess(process);
    return info.xml.toString();
  }

  private void appendProcess(Inspector process) {
    GlobalsActor.Census census = process.census();
    Totals all = new Totals();
    line("<malloc version=\"1\">");
    int number = 0;
    for (int arena : MallocStats.ringOf(census)) {
      line("<heap nr=\"" + number++ + "\">");
      all.add(appendArena(arena, process.sample(arena).heap(), process.layout(arena)));
      line("</heap>");
    }
    appendFree(all);
    appendTotal("mmap", census.mapped().chunks(), census.mapped().bytes());
    appendSpace(all);
    line("</malloc>");
  }

  private Totals appendArena(int arena, HeapTotals heap, HeapLayout layout) {
    Totals totals = new Totals();
    totals.fastChunks = heap.fastChunks();
    totals.fastBytes = heap.fastBytes();
    totals.otherChunks = heap.freeChunks();
    totals.otherBytes = heap.topBytes() + heap.binnedBytes();
    totals.systemBytes = heap.systemBytes();
    totals.maxSystemBytes = heap.maxSystemBytes();
    line("<sizes>");
    Stream.of(layout.bins())
        .sorted(Comparator.comparing(bin -> bin.kind() == State.UNSORTED))
        .forEach(bin -> totals.otherBytes += appendBin(bin));
    line("</sizes>");
    boolean isMain = arena == ArenaList.MAIN;
    totals.heapBytes = isMain ? heap.systemBytes() : sum(layout, HeapLayout.Heap::bytes);
    totals.writableBytes =
        isMain ? heap.systemBytes() : sum(layout, HeapLayout.Heap::writableBytes);
    appendFree(totals);
    appendSpace(totals);
    if (!isMain) {
      appendSize("aspace", "subheaps", layout.heaps().length);
    }
    return totals;
  }

  /** Returns by how much the flag bits swell the bin's total. */
  private long appendBin(HeapLayout.Bin bin) {
    boolean isFast = bin.kind() == State.FAST;
    long flag = isFast ? 0 : PREVIOUS_IN_USE;
    LongSummaryStatistics sizes =
        Stream.of(bin.chunks()).mapToLong(chunk -> chunk.bytes() + flag).summaryStatistics();
    line(
        String.format(
            Locale.ROOT,
            "  <%s from=\"%d\" to=\"%d\" total=\"%d\" count=\"%d\"/>",
            bin.kind() == State.UNSORTED ? "unsorted" : "size",
            isFast ? sizes.getMin() - 15 : sizes.getMin(),
            sizes.getMax(),
            sizes.getSum(),
            sizes.getCount()));
    return flag * sizes.getCount();
  }

  private void appendFree(Totals totals) {
    appendTotal("fast", totals.fastChunks, totals.fastBytes);
    appendTotal("rest", totals.otherChunks, totals.otherBytes);
  }

  private void appendSpace(Totals totals) {
    appendSize("system", "current", totals.systemBytes);
    appendSize("system", "max", totals.maxSystemBytes);
    appendSize("aspace", "total", totals.heapBytes);
    appendSize("aspace", "mprotect", totals.writableBytes);
  }

  private void appendTotal(String type, long count, long bytes) {
    line("<total type=\"" + type + "\" count=\"" + count + "\" size=\"" + bytes + "\"/>");
  }

  private void appendSize(String tag, String type, long size) {
    line("<" + tag + " type=\"" + type + "\" size=\"" + size + "\"/>");
  }

  private void line(String text) {
    xml.append(text).append('\n');
  }

  private static long sum(HeapLayout layout, ToLongFunction<HeapLayout.Heap> field) {
    return Stream.of(layout.heaps()).mapToLong(field).sum();
  }
}
