package io.arenasim.experiments.sampling;

import io.arenasim.threads.HeldBlocks;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Gathers the blocks that are live at the end of a run, from every actor that holds some. */
final class LiveBlocks {
  /** Shared cache lines are looked for among this many blocks at most. */
  private static final int MAX_EDGES = 1 << 16;

  private static final int LINE_SHIFT = 6;
  private static final int SEVERAL = -1;

  private final Map<Long, HeldBlocks.Group> groups = new TreeMap<>();
  private final LongArrayList edges = new LongArrayList();

  int edgesWanted() {
    return MAX_EDGES - edges.size() / HeldBlocks.EDGE_WORDS;
  }

  void add(HeldBlocks held) {
    for (HeldBlocks.Group group : held.groups()) {
      groups.merge(group.key(), group, HeldBlocks.Group::plus);
    }
    edges.addElements(edges.size(), held.edges());
  }

  List<HeldBlocks.Group> largestFirst() {
    return groups.values().stream()
        .sorted(Comparator.comparingLong(group -> -group.bytes()))
        .toList();
  }

  /** Only a block's first and last lines can hold anything else. */
  long sharingALine() {
    Long2IntOpenHashMap owners = new Long2IntOpenHashMap();
    for (int at = 0; at < edges.size(); at += HeldBlocks.EDGE_WORDS) {
      for (int end = 1; end < HeldBlocks.EDGE_WORDS; end++) {
        owners.mergeInt(
            lineAt(at + end),
            (int) edges.getLong(at),
            (one, other) -> one == other ? one : SEVERAL);
      }
    }
    long sharing = 0;
    for (int at = 0; at < edges.size(); at += HeldBlocks.EDGE_WORDS) {
      sharing +=
          owners.get(lineAt(at + 1)) == SEVERAL || owners.get(lineAt(at + 2)) == SEVERAL ? 1 : 0;
    }
    return sharing;
  }

  private long lineAt(int index) {
    return edges.getLong(index) >>> LINE_SHIFT;
  }
}
