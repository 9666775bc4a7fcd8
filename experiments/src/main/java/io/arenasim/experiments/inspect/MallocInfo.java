package io.arenasim.experiments.inspect;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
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

  private final Setup setup;

  private MallocInfo(Setup setup) {
    this.setup = setup;
  }

  public static String of(Inspector process, Setup setup) {
    MallocInfo info = new MallocInfo(setup);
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
    if (has(Trait.INFO_SHOWS_MAPPED)) {
      appendTotal("mmap", census.mapped().chunks(), census.mapped().bytes());
    }
    appendSpace(all);
    line("</malloc>");
  }

  private Totals appendArena(int arena, HeapTotals heap, HeapLayout layout) {
    Totals totals = new Totals();
    totals.fastChunks = heap.fastChunks();
    totals.fastBytes = heap.fastBytes();
    boolean countsTop = has(Trait.INFO_COUNTS_TOP);
    totals.otherChunks = heap.freeChunks() - (countsTop ? 0 : 1);
    totals.otherBytes = heap.binnedBytes() + (countsTop ? heap.topBytes() : 0);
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
    if (!isMain && has(Trait.INFO_SUMS_HEAPS)) {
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
            isFast ? sizes.getMin() - (setup.sizes().alignment() - 1) : sizes.getMin(),
            sizes.getMax(),
            sizes.getSum(),
            sizes.getCount()));
    return flag * sizes.getCount();
  }

  private void appendFree(Totals totals) {
    if (has(Trait.FASTBINS)) {
      appendTotal("fast", totals.fastChunks, totals.fastBytes);
    }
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

  private long sum(HeapLayout layout, ToLongFunction<HeapLayout.Heap> field) {
    long older = has(Trait.INFO_SUMS_HEAPS) ? 0 : layout.heaps().length - 1;
    return Stream.of(layout.heaps()).skip(older).mapToLong(field).sum();
  }

  private boolean has(Trait trait) {
    return setup.glibc().has(trait);
  }
}
