package io.arenasim.threads.malloc;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Outcome;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaEvent;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.time.VirtualClock;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import org.jspecify.annotations.Nullable;

/**
 * glibc's {@code arena_get2} and {@code arena_get_retry}: which arena a thread allocates from, and
 * where it turns when that one is busy or fails.
 */
final class ArenaSelection {
  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final ArenaClient arenaClient;
  private final MappedChunks mapped;
  private final boolean movesOnContention;
  private final Glibc glibc;
  private final Sizes sizes;

  /** The locks found held during the search in hand, and their holders. */
  private final IntArrayList busyArenas = new IntArrayList();

  private final IntArrayList holders = new IntArrayList();
  private int attached = ArenaList.NONE;
  private int servedBy;

  ArenaSelection(ThreadContext context) {
    thread = context.thread;
    transport = context.transport;
    clock = context.clock;
    arenaClient = context.arenaClient;
    mapped = context.mapped;
    glibc = context.setup.glibc();
    sizes = context.setup.sizes();
    movesOnContention = context.setup.policy() == ArenaPolicy.ON_CONTENTION;
  }

  int attached() {
    return attached;
  }

  /** The arena that made the last allocation. */
  int servedBy() {
    return servedBy;
  }

  void attachToMain() {
    attached = ArenaList.MAIN;
  }

  void leaveOnExit() {
    if (attached != ArenaList.NONE && !movesOnContention) {
      transport.ask(Address.GLOBALS, new GlobalsActor.LeaveOnExit(attached));
    }
    attached = ArenaList.NONE;
  }

  /** Null means ENOMEM, unless the call was put off. */
  @Nullable Placed allocate(Operation operation) {
    if (!arenaClient.isMultiThreaded()) {
      return in(ArenaList.MAIN, operation);
    }
    Placed block = inOwnArena(operation);
    if (block != null || arenaClient.isPutOff() || servedBy == ArenaList.NONE) {
      return block;
    }
    // The break and mmap fail independently, so the other kind of arena may still succeed.
    arenaClient.note(Route.RETRIED);
    boolean wasMain = servedBy == ArenaList.MAIN;
    return in(
        wasMain ? find(operation.requestBytes(), ArenaEvent.Reason.RETRY) : ArenaList.MAIN,
        operation);
  }

  private @Nullable Placed inOwnArena(Operation operation) {
    if (movesOnContention && !arenaClient.isWaiting()) {
      return inAnyUnlockedArena(operation);
    }
    boolean isAttached = attached != ArenaList.NONE;
    return in(
        isAttached ? attached : find(roomFor(operation), ArenaEvent.Reason.FIRST_CALL), operation);
  }

  private @Nullable Placed in(int arena, Operation operation) {
    servedBy = arena;
    return arena == ArenaList.NONE
        ? withoutArena(operation)
        : arenaClient.request(arena, operation);
  }

  /** An unused arena, or a new one while the limit allows, or one to share. */
  private int find(long requestBytes, ArenaEvent.Reason reason) {
    forgetBusy();
    ArenaList.Options options = transport.ask(Address.GLOBALS, new GlobalsActor.GetOptions());
    if (options.unused() != ArenaList.NONE) {
      return moveTo(options.unused(), false, reason);
    }
    if (options.mayCreate()) {
      return create(options.count(), requestBytes, reason);
    }
    int arena = options.nextShared();
    for (int tried = 0; tried < options.count(); tried++) {
      int holder =
          transport.ask(
              Address.arena(arena), new ArenaActor.GetBlocker(thread, arenaClient.turnNs()));
      if (holder == FutexMutex.NOBODY) {
        break;
      }
      noteBusy(arena, holder);
      arena = ArenaList.after(arena, options.count());
    }
    boolean givesUp =
        busyArenas.size() == options.count() && glibc.has(Trait.GIVES_UP_ON_LOCKED_ARENAS);
    return givesUp ? ArenaList.NONE : moveTo(arena, false, reason);
  }

  /** The classic rule: the last arena, else any that is unlocked, else a new one, else wait. */
  private @Nullable Placed inAnyUnlockedArena(Operation operation) {
    attached = attached == ArenaList.NONE ? ArenaList.MAIN : attached;
    servedBy = attached;
    forgetBusy();
    Outcome outcome = arenaClient.tryRequest(attached, operation);
    if (outcome instanceof Outcome.Done done) {
      return done.block();
    } else if (arenaClient.isPutOff()) {
      return null;
    }
    ArenaList.Options options = transport.ask(Address.GLOBALS, new GlobalsActor.GetOptions());
    while (outcome instanceof Outcome.Busy busy) {
      noteBusy(servedBy, busy.holder());
      servedBy = ArenaList.after(servedBy, options.count());
      if (servedBy == attached) {
        boolean isCreated =
            options.mayCreate()
                && create(options.count(), roomFor(operation), ArenaEvent.Reason.CONTENTION)
                    != ArenaList.NONE;
        return in(isCreated ? options.count() : attached, operation);
      }
      outcome = arenaClient.tryRequest(servedBy, operation);
    }
    moveTo(servedBy, false, ArenaEvent.Reason.CONTENTION);
    return ((Outcome.Done) outcome).block();
  }

  private int create(int arena, long requestBytes, ArenaEvent.Reason reason) {
    arenaClient.commit();
    long elapsedNs =
        transport.ask(
            Address.arena(arena),
            new ArenaActor.Open(requestBytes, arenaClient.core(), clock.nowNs()));
    if (elapsedNs < 0) {
      return ArenaList.NONE;
    }
    clock.spend(elapsedNs);
    return moveTo(arena, true, reason);
  }

  private int moveTo(int arena, boolean isCreation, ArenaEvent.Reason reason) {
    arenaClient.commit();
    arenaClient.note(isCreation ? Route.ARENA_CREATED : Route.ARENA_SWITCHED);
    ArenaEvent event =
        new ArenaEvent(
            arenaClient.turnNs(),
            thread,
            attached,
            arena,
            isCreation,
            reason,
            busyArenas.toIntArray(),
            holders.toIntArray());
    transport.ask(Address.GLOBALS, new GlobalsActor.Move(event));
    attached = arena;
    return arena;
  }

  /** When the kernel refuses a new arena, even the smallest block gets a mapping. */
  private @Nullable Placed withoutArena(Operation operation) {
    long roomBytes =
        operation instanceof Operation.AllocateAligned aligned
            ? sizes.roomForAligned(aligned.alignment(), aligned.requestBytes())
            : operation.requestBytes();
    if (sizes.isImpossible(roomBytes) || !glibc.has(Trait.MAPS_WITHOUT_ARENA)) {
      return null;
    }
    Placed block = mapped.map(sizes.chunkFor(roomBytes));
    if (block == null) {
      return null;
    }
    if (operation instanceof Operation.AllocateAligned aligned) {
      block = mapped.align(block, aligned.alignment());
    }
    arenaClient.note(Route.MMAP);
    arenaClient.fillMapped(block.address(), operation.requestBytes());
    return block;
  }

  private long roomFor(Operation operation) {
    return operation instanceof Operation.AllocateAligned aligned
        ? aligned.requestBytes() + aligned.alignment() + sizes.minChunkBytes()
        : operation.requestBytes();
  }

  private void noteBusy(int arena, int holder) {
    busyArenas.add(arena);
    holders.add(holder);
  }

  private void forgetBusy() {
    busyArenas.clear();
    holders.clear();
  }
}
