package io.arenasim.arenas;

import io.arenasim.arenas.ArenaActor.Serve;
import io.arenasim.arenas.survey.ClearedPages;
import io.arenasim.arenas.survey.FreeSurvey;
import io.arenasim.arenas.survey.HeapGrowth;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import org.jspecify.annotations.Nullable;

/** An allocator behind a mutex: it decides whether a request is served, and how long that takes. */
final class Arena {
  private final Allocator allocator;
  private final ArenaContext context;
  private final RequestCost cost;
  private final VirtualClock clock;
  private final FutexMutex mutex;
  private final LockCounters counters = new LockCounters();
  private final BlockWriter blocks;
  private final HeapGrowth growth;
  private final ClearedPages cleared;
  private final long callNs;
  private final long unlockNs;

  Arena(Allocator allocator, ArenaContext context, FutexMutex mutex) {
    this.allocator = allocator;
    this.context = context;
    this.cost = context.cost();
    this.clock = cost.clock();
    this.mutex = mutex;
    this.blocks = new BlockWriter(allocator, context);
    this.growth = new HeapGrowth(allocator, context);
    this.cleared = new ClearedPages(context.memory().resident());
    this.callNs = context.setup().machine().ns(Cost.ARENA_CALL);
    this.unlockNs = context.setup().machine().ns(Cost.ATOMIC);
  }

  LockCounters counters() {
    return counters;
  }

  long unwrittenBytes() {
    return blocks.unwrittenBytes();
  }

  long clearedBytes() {
    return cleared.bytes();
  }

  FreeSurvey survey(long[] cachedBlocks) {
    return FreeSurvey.of(allocator, growth, context, cachedBlocks);
  }

  /** How long it took, or -1 if the kernel refused. */
  long open(long requestBytes, int core, long nowNs) {
    cost.begin(core, nowNs);
    return allocator.open(requestBytes) ? clock.nowNs() - nowNs : -1;
  }

  Outcome serve(Serve request) {
    if (request.isApart() && allocator.mayNeedKernel(request.operation())) {
      return new Outcome.NeedsKernel();
    }
    cost.begin(request.core(), request.nowNs());
    Locking locking = request.locking();
    if (locking == Locking.NONE) {
      return done(request, perform(request), 0, 0, 0, FutexMutex.NOBODY);
    }
    long debtNs = mutex.collectDebtNs(request.thread());
    if (debtNs > 0 && locking == Locking.FIRST) {
      return new Outcome.Delayed(debtNs);
    }
    clock.spend(debtNs);
    if (isLockFree(request.operation(), locking)) {
      // The fastbins share the lock's cache line.
      clock.spend(mutex.touchNs(request.core()));
      cost.noteFastFree();
      return done(request, perform(request), 0, 0, 0, FutexMutex.NOBODY);
    }
    if (locking == Locking.FIRST && awaitsHeader(request.operation())) {
      cost.putOff();
      return new Outcome.Delayed(clock.nowNs() - request.nowNs());
    }
    int holder =
        locking == Locking.TRY
            ? mutex.tryBlocker(request.thread(), request.turnNs())
            : mutex.blocker(request.thread(), request.turnNs());
    if (holder == FutexMutex.NOBODY || locking == Locking.QUEUE) {
      return serveLocked(request, holder);
    }
    long markNs = locking == Locking.TRY ? 0 : mutex.contend();
    return new Outcome.Busy(holder, debtNs + markNs + mutex.touchNs(request.core()));
  }

  /** A thread that has slept must take the lock, for it is the one to wake the next sleeper. */
  private boolean isLockFree(Operation operation, Locking locking) {
    return operation instanceof Operation.Free free
        && locking != Locking.AGAIN
        && allocator.freesWithoutLock(free.chunk());
  }

  /** A free reads its chunk's size before it locks, so that wait keeps no rival out. */
  private boolean awaitsHeader(Operation operation) {
    long beganNs = clock.nowNs();
    if (operation instanceof Operation.Free free) {
      allocator.fetchHeader(free.chunk());
    }
    return clock.nowNs() > beganNs;
  }

  private Outcome serveLocked(Serve request, int holder) {
    boolean hasWaited = request.locking() == Locking.AGAIN;
    long queuedNs =
        holder == FutexMutex.NOBODY
            ? 0
            : Math.max(
                0, mutex.remainingNs(request.turnNs()) - (request.nowNs() - request.turnNs()));
    clock.spend(queuedNs);
    clock.spend(mutex.touchNs(request.core()));
    long lockedNs = clock.nowNs();
    Placed block = perform(request);
    clock.spend(unlockNs);
    long holdNs = clock.nowNs() - lockedNs;
    mutex.hold(request.thread(), request.turnNs(), holdNs, hasWaited);
    counters.held(holdNs);
    if (hasWaited || queuedNs > 0) {
      counters.waited(request.waitedNs() + queuedNs);
    }
    // A call that cannot be put off sits out its own stall, or a replay would meet a held lock.
    if (hasWaited || request.locking() == Locking.QUEUE) {
      clock.spend(mutex.collectDebtNs(request.thread()));
    }
    return done(request, block, lockedNs - request.nowNs(), holdNs, queuedNs, holder);
  }

  private @Nullable Placed perform(Serve request) {
    context.stash().begin(request.tcacheRoom());
    blocks.prepare(request.filling());
    clock.spend(callNs);
    Placed block = dispatch(request.operation());
    cost.chargeSteps();
    return block;
  }

  private @Nullable Placed dispatch(Operation operation) {
    if (operation instanceof Operation.Allocate allocate) {
      return allocator.allocate(allocate.requestBytes());
    } else if (operation instanceof Operation.Free free) {
      forget(free.chunk());
      allocator.free(free.chunk());
    } else if (operation instanceof Operation.Reallocate resize) {
      forget(resize.chunk());
      return allocator.reallocate(resize.chunk(), resize.requestBytes());
    } else if (operation instanceof Operation.AllocateAligned aligned) {
      return allocator.allocateAligned(aligned.alignment(), aligned.requestBytes());
    } else if (operation instanceof Operation.Trim trim) {
      allocator.trim(trim.padBytes());
    } else if (operation instanceof Operation.Touch touch) {
      context.memory().touch(touch.address(), touch.bytes());
      cleared.onTouched(touch.address(), touch.bytes());
    } else if (operation instanceof Operation.Fork) {
      context.memory().fork();
    } else if (operation instanceof Operation.Forget range) {
      context.memory().forget(range.start(), range.end());
    } else {
      allocator.consolidate();
    }
    return null;
  }

  private void forget(long chunk) {
    blocks.forget(chunk);
    cleared.forget(chunk);
  }

  private Outcome done(
      Serve request,
      @Nullable Placed block,
      long lockedAfterNs,
      long holdNs,
      long queuedNs,
      int holder) {
    if (block != null) {
      Operation operation = request.operation();
      growth.onPlaced(operation, block, cost.route());
      blocks.write(block, operation.requestBytes(), request.filling());
      if (request.filling() == Filling.ZEROS) {
        cleared.onCleared(block);
      }
    }
    long elapsedNs = clock.nowNs() - request.nowNs();
    return new Outcome.Done(
        block,
        cost.route(),
        context.stash().drain(),
        context.stash().newTcache(),
        elapsedNs,
        lockedAfterNs,
        holdNs,
        queuedNs,
        holder);
  }
}
