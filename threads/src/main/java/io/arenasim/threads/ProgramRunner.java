package io.arenasim.threads;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Route;
import io.arenasim.engine.Address;
import io.arenasim.engine.Lane;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.EventSchedule;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.threads.malloc.ArenaClient;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a program's steps in virtual time. Each {@code onX} returns whether the thread can go on;
 * when it cannot, it is either on the agenda or will be woken by the actor that it waits for.
 */
final class ProgramRunner {
  private final int thread;
  private final Program program;
  private final MallocFamily family;
  private final Lane lane;
  private final EventSchedule schedule;
  private final VirtualClock clock;
  private final Machine machine;
  private final CoreLease lease;
  private final Jitter jitter;
  private final Step step = new Step();
  private final boolean keepsJournal;
  private @Nullable CallResult result;
  private boolean hasStep;
  private boolean isAtFutex;
  private boolean hasExited;
  private boolean hasEnded;
  private boolean hasPrivateArena;

  ProgramRunner(
      int thread,
      Program program,
      MallocFamily family,
      Lane lane,
      VirtualClock clock,
      Machine machine,
      boolean keepsJournal) {
    this.thread = thread;
    this.program = program;
    this.family = family;
    this.lane = lane;
    this.schedule = lane.schedule();
    this.clock = clock;
    this.machine = machine;
    this.lease = new CoreLease(thread, machine, lane, clock);
    this.jitter = new Jitter(thread);
    this.keepsJournal = keepsJournal;
  }

  Program program() {
    return program;
  }

  /** No other thread can reach this one's arena any more, so it needs no turn to use it. */
  void grantPrivateArena() {
    hasPrivateArena = true;
  }

  /** Runs until the thread must wait, or reaches the horizon. */
  ThreadActor.Paused resume(long nowNs) {
    clock.waitUntil(nowNs);
    result = null;
    hasEnded = false;
    boolean goesOn = lease.acquire();
    while (goesOn) {
      goesOn = advance();
    }
    return result == null && !hasEnded
        ? ThreadActor.Paused.WAITING
        : new ThreadActor.Paused(hasEnded, clock.nowNs(), result);
  }

  private boolean advance() {
    long nowNs = clock.nowNs();
    if (nowNs >= schedule.horizonNs()) {
      return yieldLane();
    }
    if (nowNs >= lease.endNs()) {
      return takeTurn() && lease.renew();
    }
    if (!hasStep) {
      step.nowNs = nowNs;
      program.next(step);
      hasStep = true;
    }
    return step.kind == Step.Kind.CALL ? onCall(nowNs) : onOtherStep();
  }

  private boolean onCall(long nowNs) {
    Call call = step.call;
    Block block = step.block;
    long heldBytes = call.kind == CallKind.FREE ? block.requestedBytes : 0;
    if (keepsJournal || !family.performLocally(call, block)) {
      return isAtFutex ? onFutex() : onSharedCall(nowNs);
    }
    schedule.liveChanged(nowNs, block.requestedBytes - heldBytes);
    hasStep = false;
    return true;
  }

  private boolean onSharedCall(long nowNs) {
    if (hasExited) {
      hasExited = false;
      clock.spend(machine.ns(Cost.THREAD_START));
      return true;
    }
    if (!hasPrivateArena) {
      return takeTurn() && perform(nowNs);
    }
    lane.beginAhead(thread, nowNs, Address.arena(family.attachedArena()));
    perform(nowNs);
    lane.endAhead();
    return true;
  }

  private boolean perform(long nowNs) {
    Call call = step.call;
    Block block = step.block;
    if (!call.kind.takesBlock()) {
      block.clear();
    }
    long heldBytes = block.requestedBytes;
    long oldAddress = block.address;
    if (!family.perform(call, block, lease.core(), true)) {
      isAtFutex = family.arenaClient().setback() == ArenaClient.Setback.FUTEX;
      clock.spend(isAtFutex ? halfFutexCallNs() : 0);
      return true;
    }
    List<LockHold> holds = family.arenaClient().holds();
    if (clock.nowNs() > lease.endNs() && holds.size() == 1) {
      lease.keepIfCutShort(holds.get(0));
    }
    schedule.liveChanged(nowNs, block.requestedBytes - heldBytes);
    result =
        keepsJournal ? CallResult.of(thread, call, oldAddress, block, family, clock.nowNs()) : null;
    hasExited = call.kind == CallKind.EXIT;
    hasStep = (family.arenaClient().route() & Route.KILLED.bit()) != 0;
    if (hasStep) {
      // The program takes its last block, and gets no further.
      program.next(step);
      step.end();
    }
    return true;
  }

  /** Halfway through {@code futex_wait}, the kernel looks at the lock again. */
  private boolean onFutex() {
    if (!takeTurn()) {
      return false;
    }
    isAtFutex = false;
    int arena = Address.arena(family.arenaClient().awaitedArena());
    boolean sleeps = lane.ask(arena, new ArenaActor.FutexWait(thread, clock.nowNs()));
    if (sleeps) {
      lease.releaseForFutex();
    } else {
      clock.spend(halfFutexCallNs());
    }
    return !sleeps;
  }

  private long halfFutexCallNs() {
    return jitter.around(machine.ns(Cost.FUTEX_CALL) / 2);
  }

  private boolean onOtherStep() {
    if (step.kind == Step.Kind.WORK) {
      long spentNs = Math.min(step.durationNs, lease.endNs() - clock.nowNs());
      clock.spend(spentNs);
      step.durationNs -= spentNs;
      hasStep = step.durationNs > 0;
      return true;
    }
    if (!takeTurn()) {
      return false;
    }
    return step.kind == Step.Kind.ASK ? onAsk() : onLeaveCore();
  }

  private boolean onAsk() {
    ExchangeActor.Reply reply =
        lane.ask(
            Address.EXCHANGE,
            new ExchangeActor.Ask(thread, requireNonNull(step.question), clock.nowNs()));
    if (reply.isMultiThreaded()) {
      family.arenaClient().becomeMultiThreaded();
    }
    if (reply.answer() == null) {
      lease.release();
      return false;
    }
    step.answer = reply.answer();
    clock.spend(machine.ns(Cost.ATOMIC) + machine.ns(Cost.LINE_TRANSFER));
    hasStep = false;
    return true;
  }

  private boolean onLeaveCore() {
    lease.release();
    hasStep = false;
    hasEnded = step.kind == Step.Kind.END;
    if (!hasEnded) {
      schedule.wake(thread, clock.nowNs() + step.durationNs);
    }
    return false;
  }

  private boolean takeTurn() {
    return schedule.isTurn(thread, clock.nowNs()) || yieldLane();
  }

  private boolean yieldLane() {
    schedule.wake(thread, clock.nowNs());
    return false;
  }
}
