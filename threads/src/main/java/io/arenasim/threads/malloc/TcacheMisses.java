package io.arenasim.threads.malloc;

import io.arenasim.arenas.Filling;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.threads.ThreadStats;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockWords;
import io.arenasim.workloads.CallPlan;

/**
 * The fast path from a {@link CallPlan} to an arena: what {@link MallocFamily#perform} comes to for
 * a plain call that an open tcache has missed.
 */
public final class TcacheMisses {
  private final int thread;
  private final Tcache tcache;
  private final ArenaClient arenaClient;
  private final ArenaSelection arenas;
  private final ThreadStats stats;
  private final VirtualClock clock;
  private final long entryNs;
  private long liveChangeBytes;

  TcacheMisses(ThreadContext context) {
    thread = context.thread;
    tcache = context.tcache;
    arenaClient = context.arenaClient;
    arenas = context.arenas;
    stats = context.stats;
    clock = context.clock;
    entryNs = context.setup.machine().ns(Cost.TCACHE_CALL);
  }

  /** Whether the plan's next call, which is no hit, is such a one. */
  public boolean covers(CallPlan plan) {
    if (!tcache.hasOnlySmallBins()) {
      return false;
    }
    return plan.frees()
        ? BlockWords.isInHeap(plan.blocks(), plan.blockAt())
        : plan.sizeBytes() <= Integer.MAX_VALUE / 2;
  }

  /** Makes that call and passes it; false if it was put off. */
  public boolean perform(CallPlan plan, int core) {
    long startNs = clock.nowNs();
    arenaClient.beginCall(core, true, Filling.WHOLE);
    liveChangeBytes = 0;
    long address = plan.frees() ? free(plan) : malloc(plan);
    stats.spent(clock.nowNs() - startNs);
    if (arenaClient.isPutOff()) {
      return false;
    }
    clock.spend(entryNs);
    stats.called(address, clock.nowNs());
    return true;
  }

  /** By how much that call changed the program's live bytes. */
  public long liveChangeBytes() {
    return liveChangeBytes;
  }

  /** Returns zero. */
  private long free(CallPlan plan) {
    long[] blocks = plan.blocks();
    int at = plan.blockAt();
    int arena = BlockWords.arena(blocks, at);
    long bytes = BlockWords.requestedBytes(blocks, at);
    stats.sites.begin(BlockWords.site(blocks, at), BlockWords.owner(blocks, at), bytes);
    arenaClient.request(arena, new Operation.Free(BlockWords.chunk(blocks, at)));
    if (!arenaClient.isPutOff()) {
      liveChangeBytes = -bytes;
      stats.liveChanged(arena, -bytes);
      plan.leaveNull();
    }
    return 0;
  }

  private long malloc(CallPlan plan) {
    long bytes = plan.sizeBytes();
    int site = plan.site();
    stats.sites.begin(site, thread, bytes);
    Placed block = arenas.allocate(new Operation.Allocate(bytes));
    if (block == null) {
      if (!arenaClient.isPutOff()) {
        arenaClient.note(Route.REFUSED);
        stats.failed();
        plan.leaveNull();
      }
      return 0;
    }
    int arena = block.isMapped() ? Block.MAPPED : arenas.servedBy();
    BlockWords.set(
        plan.blocks(),
        plan.blockAt(),
        block.address(),
        bytes,
        block.usableBytes(),
        arena,
        block.chunk(),
        thread,
        site);
    liveChangeBytes = bytes;
    stats.allocated(arena, bytes, site, arenaClient.route());
    plan.skip(1);
    return block.address();
  }
}
