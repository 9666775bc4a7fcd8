package io.arenasim.threads.tcache;

import io.arenasim.arenas.Sizes;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.threads.CallDigest;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockWords;
import io.arenasim.workloads.CallPlan;
import io.arenasim.workloads.PlannedCalls;

/**
 * What {@link TcacheHits} does, in far fewer instructions, for a plan that {@link
 * CallPlan#hasOnlyRefills}. All the blocks of a run belong to one arena.
 */
public final class TcacheRefills {
  private static final int CAPACITY = 128;

  private final Tcache tcache;
  private final Sizes sizes;
  private final int thread;
  private final int callNs;
  private final int[] entries = new int[CAPACITY];

  private int arena;
  private int site;
  private long digest;
  private long endNs;
  private int liveChangeBytes;

  public TcacheRefills(Tcache tcache, int thread, long callNs) {
    this.tcache = tcache;
    this.thread = thread;
    this.callNs = (int) callNs;
    sizes = tcache.sizes();
  }

  /** The plan's next call, which tcache can serve, starts a run at this time. */
  public void begin(CallPlan plan, long startNs, long digestSoFar) {
    if (plan.frees()) {
      arena = BlockWords.arena(plan.blocks(), plan.blockAt());
    } else {
      int bin = sizes.tcacheBinFor(plan.sizeBytes());
      arena = BlockWords.arena(tcache.stack(bin), (tcache.count(bin) - 1) * Block.WORDS);
    }
    site = PlannedCalls.site(plan.calls(), plan.next() | 1);
    endNs = startNs;
    digest = digestSoFar;
    liveChangeBytes = 0;
  }

  /** Serves up to {@code most} calls from number {@code from}, and returns how many. */
  public int serve(long[] calls, int from, int most, long[] blocks) {
    char[] room = tcache.openRoom();
    int end = arena == Block.MAPPED ? 0 : Math.min(CAPACITY, most);
    int hit = from & 1;
    if (hit > 0 && (end == 0 || !take(room, calls, from, blocks, 0))) {
      return 0;
    }
    for (; hit + 1 < end; hit += 2) {
      int at = PlannedCalls.slot(calls, from + hit + 1) * Block.WORDS;
      if (!put(room, blocks, at, hit)) {
        break;
      } else if (!take(room, calls, from + hit + 1, blocks, hit + 1)) {
        BlockWords.clear(blocks, at);
        return hit + 1;
      }
    }
    return hit;
  }

  public int arena() {
    return arena;
  }

  public int site() {
    return site;
  }

  /** That of all the thread's calls up to the run's last. */
  public long digest() {
    return digest;
  }

  public int liveChangeBytes() {
    return liveChangeBytes;
  }

  /** Each call as a short entry of {@link LiveChanges}. */
  public int[] entries() {
    return entries;
  }

  /** Leaves the block in its slot too, for the malloc to overwrite. */
  private boolean put(char[] room, long[] blocks, int at, int hit) {
    int bin = sizes.tcacheBinFor(BlockWords.usableBytes(blocks, at));
    if (bin < 0 || bin >= room.length || room[bin] == 0) {
      return false;
    }
    long[] stack = tcache.stack(bin);
    int top = tcache.count(bin) * Block.WORDS;
    if (top == stack.length || BlockWords.arena(blocks, at) != arena) {
      return false;
    }
    room[bin]--;
    note(hit, 0, (int) -BlockWords.requestedBytes(blocks, at));
    BlockWords.release(blocks, at, stack, top);
    return true;
  }

  private boolean take(char[] room, long[] calls, int call, long[] blocks, int hit) {
    long bytes = PlannedCalls.sizeBytes(calls, call);
    int bin = sizes.tcacheBinFor(bytes);
    if (bin < 0 || bin >= room.length || tcache.count(bin) == 0) {
      return false;
    }
    long[] stack = tcache.stack(bin);
    int top = (tcache.count(bin) - 1) * Block.WORDS;
    if (BlockWords.arena(stack, top) != arena) {
      return false;
    }
    room[bin]++;
    note(hit, BlockWords.address(stack, top), (int) bytes);
    int at = PlannedCalls.slot(calls, call) * Block.WORDS;
    BlockWords.reuse(stack, top, blocks, at, bytes, thread, site);
    return true;
  }

  private void note(int hit, long address, int changeBytes) {
    endNs += callNs;
    digest = CallDigest.mix(digest, address, endNs);
    liveChangeBytes += changeBytes;
    entries[hit] = LiveChanges.shortEntry(callNs, changeBytes);
  }
}
