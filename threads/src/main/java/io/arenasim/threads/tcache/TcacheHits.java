package io.arenasim.threads.tcache;

import io.arenasim.arenas.Sizes;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockWords;
import io.arenasim.workloads.PlannedCalls;

/**
 * The fast path: serves a run of {@link PlannedCalls} as {@link Tcache#take} and {@link
 * Tcache#offer} would, and notes what each did. The accounts are made up afterwards, since several
 * short loops compile to far less than one that does everything.
 */
public final class TcacheHits {
  /** The longest that a call may take, for its pause to fit beside it in an entry. */
  public static final long MAX_CALL_NS = LiveChanges.MAX_SHORT_GAP_NS - PlannedCalls.MAX_PAUSE_NS;

  private static final int CAPACITY = 128;
  private static final int ARENA_BITS = 17;

  private final Tcache tcache;
  private final Sizes sizes;
  private final int thread;
  private final int callNs;

  /** The address that the call returned, and then the arena. */
  private final long[] results = new long[CAPACITY];

  private final int[] entries = new int[CAPACITY];
  private int count;
  private int durationNs;

  public TcacheHits(Tcache tcache, int thread, long callNs) {
    this.tcache = tcache;
    this.thread = thread;
    this.callNs = (int) callNs;
    sizes = tcache.sizes();
  }

  /** Stops at the first call that misses, or that would not end within {@code roomNs}. */
  public void serve(long[] calls, int from, int to, long[] blocks, int roomNs) {
    char[] room = tcache.openRoom();
    int most = Math.min(CAPACITY, to - from);
    int leftNs = roomNs;
    int hit = 0;
    for (; hit < most; hit++) {
      int call = from + hit;
      int gapNs = PlannedCalls.pauseNs(calls, call) + callNs;
      int at = PlannedCalls.slot(calls, call) * Block.WORDS;
      if (gapNs > leftNs) {
        break;
      } else if (PlannedCalls.isFree(calls, call)) {
        int bin = sizes.tcacheBinFor(BlockWords.usableBytes(blocks, at));
        int arena = BlockWords.arena(blocks, at);
        if (bin >= room.length || room[bin] == 0 || !BlockWords.isInHeap(blocks, at)) {
          break;
        }
        long[] stack = tcache.stack(bin);
        int top = tcache.count(bin) * Block.WORDS;
        if (top == stack.length) {
          break;
        }
        room[bin]--;
        note(hit, gapNs, arena, 0, -BlockWords.requestedBytes(blocks, at));
        BlockWords.release(blocks, at, stack, top);
        BlockWords.clear(blocks, at);
      } else {
        long bytes = PlannedCalls.sizeBytes(calls, call);
        int bin = sizes.tcacheBinFor(bytes);
        if (bin >= room.length || tcache.count(bin) == 0) {
          break;
        }
        long[] stack = tcache.stack(bin);
        int top = (tcache.count(bin) - 1) * Block.WORDS;
        room[bin]++;
        note(hit, gapNs, BlockWords.arena(stack, top), BlockWords.address(stack, top), bytes);
        BlockWords.reuse(stack, top, blocks, at, bytes, thread, PlannedCalls.site(calls, call));
      }
      leftNs -= gapNs;
    }
    count = hit;
    durationNs = roomNs - leftNs;
  }

  public int count() {
    return count;
  }

  public int durationNs() {
    return durationNs;
  }

  /**
   * Each call as a short entry of {@link LiveChanges}, with the time that it and its pause took.
   */
  public int[] entries() {
    return entries;
  }

  /** Zero for a free. */
  public long address(int hit) {
    return results[hit] >>> ARENA_BITS;
  }

  public int arena(int hit) {
    return (int) results[hit] & ((1 << ARENA_BITS) - 1);
  }

  private void note(int hit, int gapNs, int arena, long address, long liveChangeBytes) {
    results[hit] = address << ARENA_BITS | arena;
    entries[hit] = LiveChanges.shortEntry(gapNs, (int) liveChangeBytes);
  }
}
