package io.arenasim.arenas;

import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.layout.PinnedMemory;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.survey.FreeSurvey;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Request;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.PageSet;

/** Owns one arena: its allocator and its mutex. */
public final class ArenaActor extends LaneActor {
  /** What an arena can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  /**
   * @param turnNs when the thread's call took effect; every step of one call locks from this
   *     instant
   * @param waitedNs how long it has been after the lock
   * @param tcacheRoom the free places in each bin of its tcache; never changed once sent
   * @param isApart whether the arena must do without the kernel and the globals
   */
  public record Serve(
      Operation operation,
      int thread,
      int core,
      long turnNs,
      long nowNs,
      Locking locking,
      long waitedNs,
      char[] tcacheRoom,
      Filling filling,
      boolean isApart)
      implements Command<Outcome> {}

  /** Makes a secondary arena's first heap. Replies with the time taken, or -1 on failure. */
  public record Open(long requestBytes, int core, long nowNs) implements Command<Long> {}

  /**
   * Tries the lock, and replies with who holds it against this thread, or {@link
   * FutexMutex#NOBODY}.
   */
  public record GetBlocker(int thread, long nowNs) implements Command<Integer> {}

  /** Whether another thread holds the lock. This only looks, and counts as no try. */
  public record IsLockedAgainst(int thread, long nowNs) implements Command<Boolean> {}

  /** True if the thread now sleeps until the arena wakes it. */
  public record FutexWait(int thread, long nowNs, boolean sharesCore) implements Command<Boolean> {}

  /** The wake that ended this thread's sleep had to interrupt a core. */
  public record ChargeWaker(int thread, int interruptedCore) implements Command<Request.Ack> {}

  /** The thread's time slice ran out while it held the lock. */
  public record KeepLock(int thread) implements Command<Request.Ack> {}

  public record ReleaseLock(int thread, long nowNs) implements Command<Request.Ack> {}

  public record RefreshParameters() implements Command<Request.Ack> {}

  public record GetSample() implements Command<Sample> {}

  public record GetLockReport() implements Command<LockCounters.Report> {}

  /** Replies with the heaps, oldest first. */
  public record GetHeaps() implements Command<HeapLayout.Heap[]> {}

  public record GetHeapMaps() implements Command<HeapMap[]> {}

  /** Replies with what the owners of these blocks, and the arena's own caches, pin. */
  public record GetPinned(PinnedMemory.Mark[] marks, MallocParameters parameters, boolean isMain)
      implements Command<PinnedMemory.Share[]> {}

  /** See {@link FreeSurvey#of}. */
  public record Survey(long[] cachedBlocks) implements Command<FreeSurvey> {}

  public record GetLayout() implements Command<HeapLayout> {}

  /**
   * @param unwrittenBytes of live blocks, on pages that are not resident
   * @param clearedBytes what calloc has made resident in large blocks, and the program has not used
   * @param steps chunks and list heads visited so far
   */
  public record Sample(
      HeapTotals heap,
      LockCounters.Totals lock,
      LockCounters.Refusals refusals,
      long residentBytes,
      long residentTopBytes,
      long unwrittenBytes,
      long clearedBytes,
      long steps) {}

  /** Makes the allocator of an arena. */
  public interface AllocatorFactory {
    Allocator create(ArenaContext context);
  }

  public static LaneActor create(ActorPort port, Setup setup, AllocatorFactory factory) {
    return new ArenaActor(port, setup, factory);
  }

  private final ArenaContext context;
  private final Allocator allocator;
  private final FutexMutex mutex;
  private final Arena arena;

  private ArenaActor(ActorPort port, Setup setup, AllocatorFactory factory) {
    super(port);
    context = ArenaContext.of(setup, KernelActor.portVia(port), GlobalsActor.portVia(port));
    allocator = factory.create(context);
    mutex = new FutexMutex(setup.machine(), port::wake);
    arena = new Arena(allocator, context, mutex);
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof Serve serve) {
      return arena.serve(serve);
    } else if (request instanceof FutexWait wait) {
      return mutex.sleep(wait.thread(), wait.nowNs(), wait.sharesCore());
    } else if (request instanceof GetBlocker get) {
      return mutex.tryBlocker(get.thread(), get.nowNs());
    } else if (request instanceof Open open) {
      return arena.open(open.requestBytes(), open.core(), open.nowNs());
    } else if (request instanceof ChargeWaker charge) {
      mutex.chargeWaker(charge.thread(), charge.interruptedCore());
    } else if (request instanceof KeepLock keep) {
      mutex.keep(keep.thread());
    } else if (request instanceof ReleaseLock release) {
      mutex.release(release.thread(), release.nowNs());
    } else if (request instanceof RefreshParameters) {
      allocator.refreshParameters();
    } else {
      return onQuery(request);
    }
    return Request.Ack.ACK;
  }

  private Object onQuery(Request<?> request) {
    if (request instanceof GetSample) {
      return onGetSample();
    } else if (request instanceof IsLockedAgainst look) {
      return mutex.blocker(look.thread(), look.nowNs()) != FutexMutex.NOBODY;
    } else if (request instanceof GetLockReport) {
      return arena.counters().report();
    } else if (request instanceof GetHeaps) {
      return allocator.heaps().toArray(HeapLayout.Heap[]::new);
    } else if (request instanceof GetHeapMaps) {
      return HeapMap.allOf(allocator, context.memory().resident());
    } else if (request instanceof GetPinned get) {
      return new PinnedMemory(
              allocator, context.memory().resident(), get.parameters(), get.isMain())
          .sharesOf(get.marks());
    } else if (request instanceof Survey survey) {
      return arena.survey(survey.cachedBlocks());
    } else if (request instanceof GetLayout) {
      return allocator.layout();
    }
    throw unexpected(request);
  }

  private Sample onGetSample() {
    HeapTotals heap = allocator.totals();
    PageSet resident = context.memory().resident();
    return new Sample(
        heap,
        arena.counters().totals(),
        mutex.refusals(),
        resident.bytes(),
        resident.bytesWithin(heap.topAddress(), heap.topAddress() + heap.topBytes()),
        arena.unwrittenBytes(),
        arena.clearedBytes(),
        context.cost().steps());
  }
}
