package io.arenasim.threads;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Placed;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Request;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.sites.SiteHoldings;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import org.jspecify.annotations.Nullable;

/** One thread of the simulated process: it owns a tcache, a clock and, in a run, a program. */
public final class ThreadActor extends LaneActor {
  /** What a thread can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  /**
   * Runs the thread's program from this time.
   *
   * @param horizonNs it must pause before it starts anything at this time or later
   * @param nextNs when the next thread of its partition is due
   */
  public record Resume(long nowNs, long horizonNs, long nextNs, int nextThread, SharedAccess access)
      implements Command<Paused> {}

  /** Makes one call now, while no other thread runs. */
  public record Perform(
      CallKind kind,
      long argument,
      long sizeBytes,
      int options,
      long[] block,
      long atNs,
      boolean isMultiThreaded)
      implements Command<CallResult> {}

  public record GetReach() implements Command<Reach> {}

  public record DrainLiveChanges() implements Command<LiveChanges> {}

  public record GetSample() implements Command<ThreadStats.Sample> {}

  public record GetReport() implements Command<ThreadStats.Report> {}

  /** The starts are those of all heaps, in rising order. */
  public record GetHoldings(long[] heapStarts) implements Command<SiteHoldings.Holding[]> {}

  public record GetHeldBlocks(int maxEdges) implements Command<HeldBlocks> {}

  public record Inspect() implements Command<View> {}

  /**
   * @param dueNs when it wants to go on; {@link Turn#NEVER} if another actor is to wake it
   * @param needsMeeting whether it can only go on with {@link SharedAccess#ALL}
   * @param calls those made since it was resumed
   * @param result the call that it made, if it keeps a journal; it then makes one at a time
   */
  public record Paused(
      boolean hasEnded,
      long nowNs,
      long dueNs,
      boolean needsMeeting,
      int calls,
      @Nullable CallResult result) {}

  /**
   * @param arena the one that it is attached to, or {@link ArenaList#NONE}
   * @param tcache its blocks, smallest size first and then newest first
   */
  public record View(int arena, boolean hasTcache, Placed[] tcache) {}

  /** A thread that runs {@code program}, or with none makes only the calls that it is given. */
  public static LaneActor create(
      ActorPort port, int thread, Setup setup, @Nullable Program program, boolean keepsJournal) {
    return new ThreadActor(port, thread, setup, program, keepsJournal);
  }

  private final int thread;
  private final VirtualClock clock = new VirtualClock();
  private final MallocFamily family;
  private final @Nullable ProgramRunner runner;
  private final Call call = new Call();
  private final Block block = new Block();

  private ThreadActor(
      ActorPort port, int thread, Setup setup, @Nullable Program program, boolean keepsJournal) {
    super(port);
    this.thread = thread;
    family = new MallocFamily(thread, setup, port, clock);
    runner =
        program == null
            ? null
            : new ProgramRunner(
                thread, program, family, port, clock, setup.machine(), keepsJournal);
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Resume resume) {
      return requireNonNull(runner).resume(resume);
    } else if (request instanceof Perform perform) {
      return onPerform(perform);
    } else if (request instanceof GetSample) {
      return family.stats().sample(family.tcache().chunkBytes());
    } else if (request instanceof DrainLiveChanges) {
      return requireNonNull(runner).drainLiveChanges();
    } else if (request instanceof GetReach) {
      return requireNonNull(runner).reach();
    } else if (request instanceof GetReport) {
      return family.stats().report();
    } else if (request instanceof GetHoldings get) {
      return onGetHoldings(get);
    } else if (request instanceof GetHeldBlocks get) {
      return HeldBlocks.of(requireNonNull(runner).program()::forEachLive, get.maxEdges());
    } else if (request instanceof Inspect) {
      return onInspect();
    }
    throw unexpected(request);
  }

  private CallResult onPerform(Perform perform) {
    if (perform.isMultiThreaded()) {
      family.arenaClient().becomeMultiThreaded();
    }
    clock.set(perform.atNs());
    call.set(perform.kind(), perform.argument(), perform.sizeBytes()).options = perform.options();
    block.load(perform.block(), 0);
    long oldAddress = block.address;
    family.perform(call, block, 0, false);
    return CallResult.of(thread, call, oldAddress, block, family, clock.nowNs());
  }

  private SiteHoldings.Holding[] onGetHoldings(GetHoldings get) {
    SiteHoldings holdings = new SiteHoldings(get.heapStarts());
    requireNonNull(runner).forEachLive(holdings::addLive);
    family.tcache().contentsAndOwn().forEach(holdings::addCached);
    return holdings.toArray();
  }

  private View onInspect() {
    Placed[] cached =
        family.tcache().contents().stream()
            .map(
                entry ->
                    new Placed(
                        entry.address, entry.usableBytes, entry.chunk, entry.arena == Block.MAPPED))
            .toArray(Placed[]::new);
    return new View(family.attachedArena(), family.tcache().isOpen(), cached);
  }
}
