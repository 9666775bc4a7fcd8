package io.arenasim.threads;

import io.arenasim.arenas.AllocatorKind;
import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.ArenaList;
import io.arenasim.arenas.Caller;
import io.arenasim.arenas.Glibc;
import io.arenasim.arenas.GlobalsActor;
import io.arenasim.arenas.MalloptParameter;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Setup;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.Stash;
import io.arenasim.engine.Address;
import io.arenasim.engine.Cost;
import io.arenasim.engine.Post;
import io.arenasim.engine.Stopwatch;
import io.arenasim.kernel.Pages;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.playback.IdRules;
import java.util.function.IntConsumer;

/** The calls that a program makes, as one thread carries them out. */
final class MallocFamily {
  private static final long TRIM_DID_GOOD = Route.TRIMMED.bit() | Route.PAGES_RELEASED.bit();

  private final int thread;
  private final Glibc glibc;
  private final Post post;
  private final Stopwatch clock;
  private final Tcache tcache;
  private final Ledger ledger;
  private final Visits visits;
  private final ArenaSelection arenas;
  private final Allocation allocation;
  private final OwnCalls ownCalls;
  private final boolean isChecked;
  private final long entryNs;
  private boolean hasInitialised;
  private long returned;

  MallocFamily(int thread, Setup setup, Post post, Stopwatch clock) {
    this.thread = thread;
    this.post = post;
    this.clock = clock;
    glibc = setup.glibc();
    isChecked = setup.diagnosesMisuse() && setup.allocator() == AllocatorKind.PTMALLOC2;
    tcache =
        isChecked
            ? new MirroredTcache(setup.tunables(), () -> CheckedAllocation.imageOf(visits()))
            : new Tcache(setup.tunables());
    ledger = new Ledger(thread);
    visits = new Visits(thread, post, clock, tcache, ledger);
    arenas = new ArenaSelection(thread, setup, post, clock, visits);
    allocation =
        tcache instanceof MirroredTcache mirrored
            ? new CheckedAllocation(setup, post, clock, mirrored, visits, arenas)
            : new Allocation(setup, post, clock, tcache, visits, arenas);
    ownCalls = new OwnCalls(visits.system(), this::tellEveryArenaQuietly);
    entryNs = setup.machine().ns(Cost.TCACHE_CALL);
  }

  Tcache tcache() {
    return tcache;
  }

  Ledger ledger() {
    return ledger;
  }

  Visits visits() {
    return visits;
  }

  int attachedArena() {
    return arenas.attached();
  }

  /** What the last call returned: an address, zero for NULL, or its status. */
  long returned() {
    return returned;
  }

  /** The fast path: makes the call if tcache alone can serve it, with no message and no turn. */
  boolean performLocally(Call call, Block block) {
    if (isChecked) {
      return false;
    }
    if (call.kind == CallKind.MALLOC && tcache.take(call.sizeBytes, block)) {
      clock.spend(entryNs);
      hold(block, call.sizeBytes, Route.TCACHE.bit());
      ledger.called(block.address, clock.nowNs());
      return true;
    }
    if (call.kind == CallKind.FREE && !block.isNull() && tcache.offer(block)) {
      clock.spend(entryNs);
      drop(block);
      ledger.called(0, clock.nowNs());
      return true;
    }
    return false;
  }

  /**
   * Makes any call, and leaves in {@code block} what the program then holds.
   *
   * @return false if the call was put off for a lock, with nothing changed but the clock
   */
  boolean perform(Call call, Block block, int core, boolean canWait) {
    visits.beginCall(core, canWait);
    returned = 0;
    if (call.kind == CallKind.FREE || (call.resizesToZero() && !block.isNull())) {
      free(block);
    } else if (call.kind.returnsBlock()) {
      allocate(call, block);
    } else if (call.kind == CallKind.FREE_AT) {
      freeAt(call.argument);
    } else if (call.kind.bypassesMalloc()) {
      returned = ownCalls.perform(call, block);
    } else {
      control(call);
    }
    if (visits.isPutOff()) {
      return false;
    }
    if ((call.options & Call.MISUSE) != 0 && !call.kind.resizes() && !visits.system().isDead()) {
      visits.note(Route.UNNOTICED);
    }
    clock.spend(entryNs);
    if (call.kind != CallKind.EXIT && call.kind != CallKind.STATS) {
      ledger.called(returned, clock.nowNs());
    }
    return true;
  }

  private void free(Block block) {
    if (!block.isNull()) {
      allocation.free(block);
      if (!visits.isPutOff()) {
        drop(block);
      }
    }
  }

  private void freeAt(long address) {
    if (address != 0) {
      allocation.freeStray(address);
    }
  }

  private void allocate(Call call, Block block) {
    int oldArena = block.arena;
    long oldBytes = block.requestedBytes;
    long bytes = bytesOf(call);
    if (dispatch(call, bytes, block)) {
      ledger.liveChanged(oldArena, -oldBytes);
      hold(block, bytes, visits.route());
      returned = block.address;
    } else if (!visits.isPutOff()) {
      visits.note(Route.REFUSED);
      ledger.failed();
    }
  }

  private boolean dispatch(Call call, long bytes, Block block) {
    if (call.kind == CallKind.CALLOC && Sizes.isImpossible(bytes)) {
      return false;
    }
    initialise();
    if ((call.options & Call.MISUSE) != 0) {
      allocation.reallocStray(IdRules.addressOf(block), bytes);
    }
    long alignment = call.argument;
    boolean isPowerOfTwo = Long.bitCount(alignment) == 1;
    return switch (call.kind) {
      case CALLOC -> allocation.calloc(bytes, block);
      case REALLOC, REALLOCARRAY ->
          !overflows(call)
              && (block.isNull()
                  ? allocation.malloc(bytes, block)
                  : allocation.realloc(bytes, block));
      case MEMALIGN -> allocation.memalign(alignment, bytes, block);
      case POSIX_MEMALIGN ->
          isPowerOfTwo
              && alignment % Sizes.WORD == 0
              && allocation.memalign(alignment, bytes, block);
      case ALIGNED_ALLOC ->
          (isPowerOfTwo || !glibc.has(Glibc.Trait.ALIGNED_ALLOC_CHECKS_ALIGNMENT))
              && allocation.memalign(alignment, bytes, block);
      case VALLOC -> allocation.memalign(Pages.BYTES, bytes, block);
      case PVALLOC -> !overflows(call) && allocation.memalign(Pages.BYTES, bytes, block);
      default -> allocation.malloc(bytes, block);
    };
  }

  /** The size that a call asks for; a product that overflows comes out impossible. */
  private static long bytesOf(Call call) {
    return switch (call.kind) {
      case CALLOC, REALLOCARRAY -> overflows(call) ? -1 : call.argument * call.sizeBytes;
      // glibc's mask leaves the lowest bit of the sum standing.
      case PVALLOC -> (call.sizeBytes + Pages.BYTES - 1) & (1 - Pages.BYTES);
      default -> call.sizeBytes;
    };
  }

  private static boolean overflows(Call call) {
    return switch (call.kind) {
      case CALLOC, REALLOCARRAY ->
          call.argument != 0
              && Sizes.isBelow(Long.divideUnsigned(-1, call.argument), call.sizeBytes);
      case PVALLOC -> Sizes.isBelow(-Pages.BYTES, call.sizeBytes);
      default -> false;
    };
  }

  private void control(Call call) {
    if (call.kind == CallKind.EXIT) {
      allocation.exit();
      return;
    }
    initialise();
    if (call.kind == CallKind.TRIM) {
      forEachArena(arena -> visits.visitLocked(arena, new Operation.Trim(call.sizeBytes)));
      returned = (visits.route() & TRIM_DID_GOOD) == 0 ? 0 : 1;
    } else if (call.kind == CallKind.MALLOPT) {
      visits.visitLocked(ArenaList.MAIN, new Operation.Consolidate());
      MalloptParameter parameter = MalloptParameter.values()[(int) call.argument];
      returned =
          post.ask(Address.GLOBALS, new GlobalsActor.Mallopt(parameter, (int) call.sizeBytes))
              ? 1
              : 0;
      forEachArena(arena -> post.ask(Address.arena(arena), new ArenaActor.RefreshParameters()));
    }
  }

  /** For the simulator's own books, so it takes no lock and no time. */
  private void tellEveryArenaQuietly(Operation operation) {
    Caller caller =
        new Caller(
            thread,
            visits.core(),
            visits.turnNs(),
            clock.nowNs(),
            Caller.Locking.NONE,
            0,
            Stash.NO_ROOM);
    forEachArena(arena -> post.ask(Address.arena(arena), new ArenaActor.Serve(caller, operation)));
  }

  private void forEachArena(IntConsumer action) {
    int count = post.ask(Address.GLOBALS, new GlobalsActor.GetCensus()).arenas();
    int arena = ArenaList.MAIN;
    do {
      action.accept(arena);
      arena = ArenaList.after(arena, count);
    } while (arena != ArenaList.MAIN);
  }

  /** Whichever thread calls first gets the main arena, be it the main thread or not. */
  private void initialise() {
    if (!hasInitialised
        && post.ask(Address.GLOBALS, new GlobalsActor.Initialise(thread, clock.nowNs()))) {
      arenas.attachToMain();
    }
    hasInitialised = true;
  }

  private void hold(Block block, long bytes, long route) {
    block.requestedBytes = bytes;
    block.owner = thread;
    ledger.liveChanged(block.arena, bytes);
    ledger.served(route);
  }

  private void drop(Block block) {
    ledger.liveChanged(block.arena, -block.requestedBytes);
    block.clear();
  }
}
