package io.arenasim.cli.shell;

import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapLayout.State;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The free chunks, by where they are kept. */
final class BinsView {
  /** Unless one arena is asked for, only this many chunks of a bin are shown. */
  private static final int CHUNKS_SHOWN = 8;

  private final InspectedProcess process;

  BinsView(InspectedProcess process) {
    this.process = process;
  }

  String of(Optional<Integer> chosen) {
    StringBuilder text = new StringBuilder();
    if (chosen.isEmpty()
        && process.session().setup().allocator().has(AllocatorKind.Feature.CHUNKS)) {
      process.threads().forEach(thread -> text.append(tcacheOf(thread)));
    }
    for (int arena : Views.arenas(process, chosen)) {
      text.append(binsOf(arena, chosen.isPresent() ? Integer.MAX_VALUE : CHUNKS_SHOWN));
    }
    return text.toString();
  }

  private String tcacheOf(int thread) {
    Map<Long, List<String>> bySize = new TreeMap<>();
    Sizes sizes = process.session().setup().sizes();
    for (Placed cached : process.inspector().thread(thread).tcache()) {
      long usableBytes = cached.usableBytes();
      long chunkBytes =
          cached.isMapped() ? sizes.mappedChunkBytes(usableBytes) : usableBytes + sizes.wordBytes();
      int arena = cached.isMapped() ? Block.MAPPED : process.arenaHolding(cached.address());
      bySize
          .computeIfAbsent(chunkBytes, unused -> new ArrayList<>())
          .add(entry(arena, cached.address()));
    }
    List<List<String>> rows = new ArrayList<>();
    bySize.forEach(
        (bytes, entries) ->
            rows.add(
                row(tcacheBinOf(sizes.tcacheBin(bytes)), bytes, bytes, entries, CHUNKS_SHOWN)));
    return section("thread " + thread + "'s tcache", rows);
  }

  private String binsOf(int arena, int most) {
    HeapLayout layout = process.inspector().layout(arena);
    List<List<String>> rows = new ArrayList<>();
    for (HeapLayout.Bin bin : layout.bins()) {
      rows.add(row(arena, nameOf(bin), List.of(bin.chunks()), most));
    }
    for (State state : List.of(State.FREE, State.TOP)) {
      List<HeapLayout.Chunk> chunks =
          Stream.of(layout.chunks()).filter(chunk -> chunk.state() == state).toList();
      if (!chunks.isEmpty()) {
        rows.add(row(arena, state.name().toLowerCase(Locale.ROOT), chunks, most));
      }
    }
    return section(Views.arenaName(arena), rows);
  }

  private List<String> row(int arena, String name, List<HeapLayout.Chunk> chunks, int most) {
    LongSummaryStatistics sizes =
        chunks.stream().mapToLong(HeapLayout.Chunk::bytes).summaryStatistics();
    boolean isMixed = sizes.getMin() < sizes.getMax();
    List<String> entries = new ArrayList<>();
    for (HeapLayout.Chunk chunk : chunks) {
      long address = process.blockOf(chunk);
      String entry =
          chunk.state() == State.TOP ? process.place(arena, address) : entry(arena, address);
      entries.add(isMixed ? entry + " [" + chunk.bytes() + "]" : entry);
    }
    return row(name, sizes.getMin(), sizes.getMax(), entries, most);
  }

  private static List<String> row(
      String name, long minBytes, long maxBytes, List<String> entries, int most) {
    String shown = entries.stream().limit(most).collect(Collectors.joining(" -> "));
    return List.of(
        name,
        entries.size() + " x " + minBytes + (maxBytes > minBytes ? ".." + maxBytes : ""),
        entries.size() > most ? shown + " -> ..." : shown);
  }

  private String entry(int arena, long address) {
    return process.place(arena, address) + process.formerly(address);
  }

  private static String tcacheBinOf(int bin) {
    return bin < Sizes.TCACHE_BINS ? "tcache bin " + bin : "large tcache bin";
  }

  private static String nameOf(HeapLayout.Bin bin) {
    return switch (bin.kind()) {
      case FAST -> "fastbin " + bin.index();
      case SMALL -> "small bin " + bin.index();
      case LARGE -> "large bin " + bin.index();
      default -> "unsorted bin";
    };
  }

  private static String section(String title, List<List<String>> rows) {
    return rows.isEmpty() ? title + ": empty\n" : title + "\n" + Views.table("lll", rows);
  }
}
