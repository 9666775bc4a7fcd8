package io.arenasim.traces.recording;

import io.arenasim.traces.Call;
import io.arenasim.traces.recording.FollowedBlock.PageRun;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BiConsumer;

/**
 * Joins the notes on used pages to their blocks. The recorder passes over some blocks where they
 * come fast, and those are taken to be used as much as the last one of their size.
 */
final class UsedPages {
  private static final int FEWEST_PAGES = 4;
  private static final long MAX_FOLLOWED_BYTES = 1L << 40;
  private static final int MAX_REMEMBERED_SIZES = 4096;
  private static final int WHOLE_SHARE = 1 << 20;

  private final BiConsumer<FollowedBlock, PageRun> onRun;
  private final Long2ObjectOpenHashMap<FollowedBlock> byName = new Long2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<FollowedBlock> byId = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<FollowedBlock> announced = new Int2ObjectOpenHashMap<>();

  /** Spares the small blocks a look-up. */
  private final BitSet followedIds = new BitSet();

  private final Long2IntOpenHashMap shareOfSize = new Long2IntOpenHashMap();
  private final int[] shareOfSizeClass = new int[Long.SIZE];
  private final int pageBytes;
  private long newestName = -1;

  /** {@code onRun} gets each run once its block is live. */
  UsedPages(int pageBytes, BiConsumer<FollowedBlock, PageRun> onRun) {
    this.pageBytes = pageBytes;
    this.onRun = onRun;
    Arrays.fill(shareOfSizeClass, WHOLE_SHARE);
  }

  void note(long name, PageRun run) {
    FollowedBlock block =
        name > newestName ? byName.computeIfAbsent(name, FollowedBlock::new) : byName.get(name);
    if (block != null && block.isLive) {
      onRun.accept(block, run);
    } else if (block != null) {
      block.earlyRuns.add(run);
    }
  }

  /** The log's next allocation is followed. */
  void announce(int log, long name) {
    newestName = name;
    announced.put(log, byName.computeIfAbsent(name, FollowedBlock::new));
  }

  /**
   * Marks the allocation as unwritten, unless it was written whole at once. Returns how many of its
   * first bytes to take as written for want of notes.
   */
  long allocate(Call call, long sizeBytes, Segment record) {
    if (pageBytes == 0 || sizeBytes < (long) FEWEST_PAGES * pageBytes) {
      return 0;
    }
    FollowedBlock block = announced.remove(record.log);
    if (sizeBytes > MAX_FOLLOWED_BYTES) {
      return 0;
    }
    if (block != null) {
      block.place(record.address, sizeBytes, pageBytes);
      follow(block, call, sizeBytes, record);
      return 0;
    }
    int share = shareOfSize.getOrDefault(sizeBytes, shareOfSizeClass[sizeClass(sizeBytes)]);
    if (share == WHOLE_SHARE) {
      return 0;
    }
    call.options |= Call.UNWRITTEN;
    return sizeBytes * share / WHOLE_SHARE;
  }

  void release(long id) {
    if (followedIds.get((int) id)) {
      followedIds.clear((int) id);
      FollowedBlock block = byId.remove((int) id);
      block.isLive = false;
      byName.remove(block.name);
    }
  }

  /** The child will give its own blocks the names that the parent went on to use. */
  void fork() {
    byName.values().removeIf(block -> !block.isLive);
    announced.clear();
  }

  private void follow(FollowedBlock block, Call call, long sizeBytes, Segment record) {
    remember(
        sizeBytes,
        (int) ((long) WHOLE_SHARE * block.earlyPages(Long.MAX_VALUE) / block.wholePages()));
    if (block.earlyPages(record.timeNs) == block.wholePages()) {
      byName.remove(block.name);
      return;
    }
    call.options |= Call.UNWRITTEN;
    block.id = call.id;
    block.thread = call.thread;
    block.log = record.log;
    byId.put((int) call.id, block);
    followedIds.set((int) call.id);
    block.earlyRuns.forEach(run -> onRun.accept(block, run));
    block.earlyRuns.clear();
  }

  private void remember(long sizeBytes, int share) {
    if (shareOfSize.size() == MAX_REMEMBERED_SIZES) {
      shareOfSize.clear();
    }
    shareOfSize.put(sizeBytes, share);
    shareOfSizeClass[sizeClass(sizeBytes)] = share;
  }

  private static int sizeClass(long sizeBytes) {
    return Long.numberOfLeadingZeros(sizeBytes);
  }
}
