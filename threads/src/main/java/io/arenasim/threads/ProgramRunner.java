package io.arenasim.threads;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Route;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.threads.malloc.ArenaClient;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.threads.malloc.TcacheMisses;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Takes a program's steps in virtual time. Each {@code onX} returns whether the thread can go on;
 * when it cannot, it has either asked to be resumed or will be woken by the actor that it waits
 * for.
 */
final class ProgramRunner {
  private final int thread;
  private final Program program;
  private final MallocFamily family;
  private final ActorPort port;
  private final ThreadSchedule schedule;
  private final VirtualClock clock;
  private final Machine machine;
  private final CoreLease lease;
  private final Jitter jitter;
  private final Step step = new Step();
  private final PlanRunner plans;
  private final boolean makesLocalCalls;
  private final boolean keepsJournal;
  private @Nullable CallResult result;

  /** Of the block with which the step began. */
  private long givenAddress;

  private boolean hasStep;
  private boolean isAtFutex;
  private boolean hasExited;
  private boolean hasEnded;

  ProgramRunner(
      int thread,
      Program program,
      MallocFamily family,
      ActorPort port,
      VirtualClock clock,
      Machine machine,
      boolean keepsJournal) {
    this.thread = thread;
    this.program = program;
    this.family = family;
    this.port = port;
    this.schedule = new ThreadSchedule(thread, port);
    this.clock = clock;
    this.machine = machine;
    this.lease = new CoreLease(thread, machine, port, clock);
    this.jitter = new Jitter(thread);
    this.keepsJournal = keepsJournal;
    makesLocalCalls = family.hasFastPath() && !keepsJournal;
    plans = new PlanRunner(thread, step, family, schedule, clock, makesLocalCalls);
  }

  Program program() {
    return program;
  }

  /** Shows each block that the thread holds, even if it has paused before or after a call. */
  void forEachLive(Consumer<Block> visitor) {
    boolean isAtCall = step.kind == Step.Kind.CALL;
    boolean wasGiven = isAtCall && step.call.kind.takesBlock();
    // The program may still list the block that it gave to the call, and lacks the one that came.
    program.forEachLive(
        block -> {
          if (!wasGiven || block.address != givenAddress) {
            visitor.accept(block);
          }
        });
    if (wasGiven || (isAtCall && !hasStep)) {
      visitor.accept(step.block);
    }
  }

  Reach reach() {
    long callNs = family.tcacheCallNs();
    return Reach.of(program, family, step.block, lease.core(), clock.nowNs(), callNs);
  }

  LiveChanges drainLiveChanges() {
    return schedule.drainLiveChanges();
  }

  /** Runs until the thread must wait, or reaches the horizon. */
  ThreadActor.Paused resume(ThreadActor.Resume resume) {
    schedule.begin(resume);
    clock.waitUntil(resume.nowNs());
    result = null;
    hasEnded = false;
    boolean goesOn = lease.acquire();
    while (goesOn) {
      goesOn = advance();
    }
    return schedule.pause(hasEnded, clock.nowNs(), result);
  }

  private boolean advance() {
    long nowNs = clock.nowNs();
    if (nowNs >= schedule.horizonNs()) {
      return pause();
    }
    if (nowNs >= lease.endNs()) {
      return takeTurn() && lease.renew();
    }
    long untilNs = Math.min(schedule.horizonNs(), lease.endNs());
    if (!hasStep && !takeLocalSteps(untilNs)) {
      return true;
    }
    if (isAtFutex) {
      return onFutex();
    }
    if (step.kind == Step.Kind.PLAN) {
      hasStep = !step.plan.isOver();
      return !hasStep || plans.goAhead(untilNs, lease.endNs()) || onSharedCall();
    }
    return step.kind == Step.Kind.CALL ? onSharedCall() : onOtherStep();
  }

  /** Takes steps while they only compute or use the tcache. True if another kind came in time. */
  private boolean takeLocalSteps(long untilNs) {
    Call call = step.call;
    Block block = step.block;
    for (long nowNs = clock.nowNs(); nowNs < untilNs; nowNs = clock.nowNs()) {
      step.nowNs = nowNs;
      program.next(step);
      givenAddress = block.address;
      long heldBytes = call.kind == CallKind.FREE ? block.requestedBytes : 0;
      if (step.kind == Step.Kind.CALL && makesLocalCalls && family.performLocally(call, block)) {
        schedule.called(nowNs, block.requestedBytes - heldBytes);
      } else if (step.kind == Step.Kind.WORK && step.durationNs <= untilNs - nowNs) {
        clock.spend(step.durationNs);
      } else {
        hasStep = true;
        break;
      }
    }
    return hasStep;
  }

  private boolean onSharedCall() {
    if (hasExited) {
      hasExited = false;
      clock.spend(jitter.around(machine.ns(Cost.THREAD_START)));
      return true;
    }
    if (!takeTurn()) {
      return false;
    }
    boolean isPlanned = step.kind == Step.Kind.PLAN;
    if (!(isPlanned ? performPlanned() : perform())) {
      isAtFutex = family.arenaClient().setback() == ArenaClient.Setback.FUTEX;
      clock.spend(isAtFutex ? jitter.near(machine.futexCheckNs()) : 0);
      return true;
    }
    if (clock.nowNs() > lease.endNs()) {
      keepLockIfCutShort();
    }
    hasStep = isPlanned;
    if ((family.arenaClient().route() & Route.KILLED.bit()) != 0) {
      die();
    }
    return true;
  }

  /** False if the call was put off. */
  private boolean performPlanned() {
    long nowNs = clock.nowNs();
    TcacheMisses misses = family.misses();
    if (makesLocalCalls && misses.covers(step.plan)) {
      if (!misses.perform(step.plan, lease.core())) {
        return false;
      }
      schedule.called(nowNs, misses.liveChangeBytes());
    } else {
      step.plan.load(step.call, step.block);
      if (!perform()) {
        return false;
      }
      step.plan.store(step.block);
    }
    plans.onCalled();
    return true;
  }

  /** False if the call was put off. */
  private boolean perform() {
    long nowNs = clock.nowNs();
    Call call = step.call;
    Block block = step.block;
    if (!call.kind.takesBlock()) {
      block.clear();
    }
    long heldBytes = block.requestedBytes;
    long oldAddress = block.address;
    if (!family.perform(call, block, lease.core(), true)) {
      return false;
    }
    schedule.called(nowNs, block.requestedBytes - heldBytes);
    result =
        keepsJournal ? CallResult.of(thread, call, oldAddress, block, family, clock.nowNs()) : null;
    hasExited = call.kind == CallKind.EXIT;
    return true;
  }

  /** The program takes its last block, and gets no further. */
  private void die() {
    if (!hasStep) {
      program.next(step);
    }
    step.end();
    hasStep = true;
  }

  private void keepLockIfCutShort() {
    List<LockHold> holds = family.arenaClient().holds();
    if (holds.size() == 1) {
      lease.keepIfCutShort(holds.get(0));
    }
  }

  /** Partway through {@code futex_wait}, the kernel looks at the lock again. */
  private boolean onFutex() {
    if (!takeTurn()) {
      return false;
    }
    isAtFutex = false;
    int arena = Address.arena(family.arenaClient().awaitedArena());
    boolean sleeps = port.ask(arena, new ArenaActor.FutexWait(thread, clock.nowNs()));
    if (sleeps) {
      lease.releaseForFutex();
    } else {
      clock.spend(jitter.around(machine.ns(Cost.FUTEX_CALL) / 2));
    }
    return !sleeps;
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
        port.ask(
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
    // The answer may couple this thread to others, so its partition gets the chance to stop.
    return pause();
  }

  private boolean onLeaveCore() {
    lease.release();
    hasStep = false;
    hasEnded = step.kind == Step.Kind.END;
    if (!hasEnded) {
      schedule.resumeAt(clock.nowNs() + step.durationNs);
    }
    return false;
  }

  private boolean takeTurn() {
    return schedule.takeTurn(clock.nowNs()) || pause();
  }

  private boolean pause() {
    schedule.resumeAt(clock.nowNs());
    return false;
  }
}
