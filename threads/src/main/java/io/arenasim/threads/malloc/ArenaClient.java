package io.arenasim.threads.malloc;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Filling;
import io.arenasim.arenas.Locking;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Outcome;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Stash;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.KernelActor;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.threads.LockHold;
import io.arenasim.threads.ThreadStats;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.workloads.Block;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A thread's requests to arenas. A call takes effect in one instant, its turn. Until it has changed
 * anything it can be put off for a lock and tried again; after that, waits only add to its time.
 */
public final class ArenaClient {
  /** Why the call in hand was put off. */
  public enum Setback {
    NONE,
    /** Only time has to pass. */
    DELAY,
    /** The thread is on its way into {@code futex_wait}. */
    FUTEX,
    /** The call may need the kernel or the globals, and the thread is apart from them. */
    MEETING
  }

  private static final long NOT_WAITING = -1;

  private final int thread;
  private final Transport transport;
  private final VirtualClock clock;
  private final Tcache tcache;
  private final ThreadStats stats;
  private final SystemCalls system;
  private final HoldLog holds = new HoldLog();
  private int core;
  private boolean isMultiThreaded;
  private boolean isApart;
  private long turnNs;
  private boolean mayPutOff;
  private long route;
  private Setback setback = Setback.NONE;
  private long waitingSinceNs = NOT_WAITING;
  private int awaitedArena;
  private int firstHolder;
  private Filling filling = Filling.WHOLE;

  ArenaClient(
      int thread, Transport transport, VirtualClock clock, Tcache tcache, ThreadStats stats) {
    this.thread = thread;
    this.transport = transport;
    this.clock = clock;
    this.tcache = tcache;
    this.stats = stats;
    this.system = new SystemCalls(KernelActor.portVia(transport), clock, () -> note(Route.KILLED));
    this.isMultiThreaded = thread != 0;
  }

  void beginCall(int onCore, boolean canWait, Filling ofNewBlock) {
    // Storing a reference costs more than comparing one.
    if (filling != ofNewBlock || setback != Setback.NONE) {
      filling = ofNewBlock;
      setback = Setback.NONE;
    }
    core = onCore;
    turnNs = clock.nowNs();
    mayPutOff = canWait;
    route = 0;
    holds.clear();
  }

  /** While the thread is apart, a call that may need the kernel or the globals is put off. */
  public void setApart(boolean apart) {
    isApart = apart;
  }

  boolean isApart() {
    return isApart;
  }

  void putOffForMeeting() {
    setback = Setback.MEETING;
  }

  public void becomeMultiThreaded() {
    isMultiThreaded = true;
  }

  boolean isMultiThreaded() {
    return isMultiThreaded;
  }

  /** The thread's own way into the kernel. */
  SystemCalls system() {
    return system;
  }

  int core() {
    return core;
  }

  public long turnNs() {
    return turnNs;
  }

  public Setback setback() {
    return setback;
  }

  boolean isPutOff() {
    return setback != Setback.NONE;
  }

  /** Whether the call in hand has already found a lock held, and is waiting for it. */
  public boolean isWaiting() {
    return waitingSinceNs != NOT_WAITING;
  }

  public int awaitedArena() {
    return awaitedArena;
  }

  public long route() {
    return route;
  }

  public List<LockHold> holds() {
    return holds.toList();
  }

  void note(Route step) {
    route |= step.bit();
  }

  /** Keeps only the steps that still matter once an inner allocation is over. */
  void forgetSince(long earlierRoute, long steps) {
    route = earlierRoute | (route & ~steps);
  }

  /** The call has changed something, so it can no longer start again. */
  void commit() {
    mayPutOff = false;
  }

  /** Locks as the malloc family does. Null means failure, unless the call {@link #isPutOff}. */
  @Nullable Placed request(int arena, Operation operation) {
    Locking locking = Locking.QUEUE;
    if (!isMultiThreaded) {
      locking = Locking.NONE;
    } else if (mayPutOff) {
      locking = isWaiting() ? Locking.AGAIN : Locking.FIRST;
    }
    Outcome outcome = ask(arena, operation, locking);
    if (outcome instanceof Outcome.Done done) {
      return done.block();
    }
    putOff(arena, outcome);
    return null;
  }

  /** Locks even in a process with one thread, as malloc's own housekeeping does. */
  void requestLocked(int arena, Operation operation) {
    ask(arena, operation, Locking.QUEUE);
  }

  /** Only updates the simulator's metadata, so it takes no lock. Returns how long it took. */
  long tellQuietly(int arena, Operation operation) {
    ArenaActor.Serve request =
        new ArenaActor.Serve(
            operation,
            thread,
            core,
            turnNs,
            clock.nowNs(),
            Locking.NONE,
            0,
            Stash.NO_ROOM,
            Filling.WHOLE,
            false);
    Outcome.Done done = (Outcome.Done) transport.ask(Address.arena(arena), request);
    route |= done.route() & Route.KILLED.bit();
    return done.elapsedNs();
  }

  /** Writes part of a block, wherever it lies. */
  void touch(Block block, long offsetBytes, long bytes) {
    if (block.arena == Block.MAPPED) {
      system.touch(block.address + offsetBytes, bytes);
    } else {
      clock.spend(
          tellQuietly(block.arena, new Operation.Touch(block.address + offsetBytes, bytes)));
    }
  }

  /** Whether the program writes all of the block that the call in hand gives it. */
  boolean fillsWhole() {
    return filling == Filling.WHOLE;
  }

  /** The program's first use of a mapped block that no arena has written for it. */
  void fillMapped(long address, long bytes) {
    if (fillsWhole()) {
      system.touch(address, bytes);
    }
  }

  /** Makes the request only if the lock is free. */
  Outcome tryRequest(int arena, Operation operation) {
    return ask(arena, operation, Locking.TRY);
  }

  private Outcome ask(int arena, Operation operation, Locking locking) {
    long nowNs = clock.nowNs();
    long waitedNs = isWaiting() ? nowNs - waitingSinceNs : 0;
    // A block that is freed into an arena has been offered to tcache already.
    char[] room = operation instanceof Operation.Free ? Stash.full() : tcache.room();
    Outcome outcome =
        transport.ask(
            Address.arena(arena),
            new ArenaActor.Serve(
                operation,
                thread,
                core,
                turnNs,
                nowNs,
                locking,
                waitedNs,
                room,
                filling,
                isApart && mayPutOff));
    if (outcome instanceof Outcome.Done done) {
      account(arena, done, waitedNs);
      adopt(arena, done.newTcache());
      tcache.receive(arena, done.stashed());
      route |= done.route();
      commit();
      clock.spend(done.elapsedNs());
    } else if (outcome instanceof Outcome.NeedsKernel) {
      putOffForMeeting();
    } else {
      // With only two kinds left here, the JIT compiler needs no table for the call.
      clock.spend(outcome.elapsedNs());
    }
    return outcome;
  }

  /** Takes over the tcache that an arena tried to make, if it did. */
  private void adopt(int arena, Stash.@Nullable NewTcache made) {
    if (made == null) {
      return;
    }
    Block block = new Block();
    if (Allocation.fill(block, made.block(), arena)) {
      tcache.open(block);
    } else {
      tcache.close();
    }
  }

  private void account(int arena, Outcome.Done done, long waitedNs) {
    if (done.holdNs() == 0) {
      return;
    }
    if (isWaiting()) {
      stats.waited(arena, firstHolder, waitedNs);
    } else if (done.queuedNs() > 0) {
      stats.waited(arena, done.queuedBehind(), done.queuedNs());
    }
    waitingSinceNs = NOT_WAITING;
    stats.held(arena, done.holdNs());
    long lockedNs = clock.nowNs() + done.lockedAfterNs();
    holds.add(arena, lockedNs - waitedNs - done.queuedNs(), lockedNs, lockedNs + done.holdNs());
  }

  private void putOff(int arena, Outcome outcome) {
    if (!isPutOff()) {
      setback = outcome instanceof Outcome.Busy ? Setback.FUTEX : Setback.DELAY;
    }
    if (outcome instanceof Outcome.Busy busy && !isWaiting()) {
      waitingSinceNs = clock.nowNs() - busy.elapsedNs();
      awaitedArena = arena;
      firstHolder = busy.holder();
    }
  }
}
