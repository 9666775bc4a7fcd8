package io.arenasim.threads;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.Route;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.cores.Leaving;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.threads.malloc.ArenaClient;
import io.arenasim.threads.malloc.MallocFamily;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.List;
import java.util.function.Consumer;

/**
 * Takes a program's steps in virtual time. Each {@code onX} returns whether the thread can go on;
 * when it cannot, it has either asked to be resumed or will be woken by the actor that it waits
 * for.
 */
final class ProgramRunner {
  private static final int CHECK_SPREAD_PERCENT = 55;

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
  private final CallPerformer calls;
  private final PlanRunner plans;

  /** Of the block with which the step began. */
  private long givenAddress;

  /** How much of the present {@code futex_wait} came before its look at the lock. */
  private long checkNs;

  private boolean isApart;
  private boolean mayAskForCore;
  private boolean hasStep;
  private boolean isAtFutex;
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
    this.jitter = new Jitter(thread);
    this.lease = new CoreLease(thread, machine, port, clock, jitter);
    calls = new CallPerformer(thread, step, family, schedule, clock, keepsJournal);
    plans = new PlanRunner(thread, step, family, schedule, clock, calls);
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
    return Reach.of(program, family, step.block, lease, clock.nowNs());
  }

  LiveChanges drainLiveChanges() {
    return schedule.drainLiveChanges();
  }

  /** Runs until the thread must wait, or reaches the horizon. */
  ThreadActor.Paused resume(ThreadActor.Resume resume) {
    schedule.begin(resume);
    clock.waitUntil(resume.nowNs());
    hasEnded = false;
    isApart = resume.access() != SharedAccess.ALL;
    mayAskForCore = resume.access() != SharedAccess.NONE;
    family.arenaClient().setApart(isApart);
    boolean goesOn = lease.isHeld() || (mayAskForCore ? lease.acquire() : pauseForMeeting());
    while (goesOn) {
      goesOn = advance();
    }
    return schedule.pause(hasEnded, clock.nowNs(), calls.takeResult());
  }

  private boolean advance() {
    long nowNs = clock.nowNs();
    if (nowNs >= schedule.horizonNs()) {
      return pause();
    }
    if (nowNs >= lease.dueNs()) {
      return takeTurn() && (mayAskForCore ? lease.renew() : pauseForMeeting());
    }
    long untilNs = Math.min(schedule.horizonNs(), lease.dueNs());
    if (!hasStep && !takeLocalSteps(untilNs)) {
      return true;
    }
    if (isAtFutex) {
      return onFutex();
    }
    if (step.kind == Step.Kind.PLAN) {
      hasStep = !step.plan.isOver();
      return !hasStep || plans.goAhead(untilNs, lease.dueNs()) || onSharedCall();
    }
    return step.kind == Step.Kind.CALL ? onSharedCall() : onOtherStep();
  }

  /** Takes steps while they only compute or use the tcache. True if another kind came in time. */
  private boolean takeLocalSteps(long untilNs) {
    for (long nowNs = clock.nowNs(); nowNs < untilNs && !hasStep; nowNs = clock.nowNs()) {
      step.nowNs = nowNs;
      program.next(step);
      givenAddress = step.block.address;
      if (step.kind == Step.Kind.WORK && step.durationNs <= untilNs - nowNs) {
        clock.spend(step.durationNs);
      } else {
        hasStep = step.kind != Step.Kind.CALL || !calls.performLocally();
      }
    }
    return hasStep;
  }

  private boolean onSharedCall() {
    if (calls.takeExit()) {
      clock.spend(jitter.around(machine.ns(Cost.THREAD_START)));
      return true;
    }
    if (!takeTurn()) {
      return false;
    }
    long calledNs = clock.nowNs();
    boolean isPlanned = step.kind == Step.Kind.PLAN;
    boolean hasWaited = family.arenaClient().isWaiting();
    if (!(isPlanned ? plans.perform(lease.core()) : calls.perform(lease.core()))) {
      return onPutOff(family.arenaClient().setback(), calledNs);
    }
    if (clock.nowNs() > lease.dueNs()) {
      keepLockIfCutShort();
    }
    if (hasWaited) {
      lease.onFutexWake(calledNs);
    }
    hasStep = isPlanned;
    if ((family.arenaClient().route() & Route.KILLED.bit()) != 0) {
      die();
    }
    return true;
  }

  private boolean onPutOff(ArenaClient.Setback setback, long calledNs) {
    if (setback == ArenaClient.Setback.DELAY) {
      lease.onFutexWake(calledNs);
    }
    isAtFutex = setback == ArenaClient.Setback.FUTEX;
    if (isAtFutex) {
      checkNs = jitter.partly(machine.futexCheckNs(), CHECK_SPREAD_PERCENT);
      clock.spend(checkNs);
    }
    return setback != ArenaClient.Setback.MEETING || pauseForMeeting();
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
    int arena = family.arenaClient().awaitedArena();
    boolean sleeps =
        port.ask(
            Address.arena(arena),
            new ArenaActor.FutexWait(thread, clock.nowNs(), lease.isShared()));
    if (sleeps) {
      lease.sleepOnLock(arena);
    } else {
      long waitNs = jitter.partly(machine.idleWaitNs(), machine.get(Cost.FUTEX_SPREAD));
      clock.spend(Math.max(1, waitNs - checkNs));
    }
    return !sleeps;
  }

  private boolean onOtherStep() {
    if (step.kind == Step.Kind.WORK) {
      long spentNs = Math.min(step.durationNs, lease.dueNs() - clock.nowNs());
      clock.spend(spentNs);
      step.durationNs -= spentNs;
      hasStep = step.durationNs > 0;
      return true;
    }
    if (!takeTurn()) {
      return false;
    }
    if (step.kind == Step.Kind.ASK) {
      return isApart ? pauseForMeeting() : onAsk();
    }
    return mayAskForCore ? onLeaveCore() : pauseForMeeting();
  }

  private boolean onAsk() {
    ExchangeActor.Reply reply =
        port.ask(
            Address.EXCHANGE,
            new ExchangeActor.Ask(
                thread, requireNonNull(step.question), clock.nowNs(), lease.isShared()));
    if (reply.isMultiThreaded()) {
      family.arenaClient().becomeMultiThreaded();
    }
    if (reply.answer() == null) {
      lease.release(reply.isWaitReal() ? Leaving.ON_FUTEX : Leaving.FOR_A_TIME);
      return false;
    }
    step.answer = reply.answer();
    clock.spend(machine.ns(Cost.ATOMIC) + machine.ns(Cost.LINE_TRANSFER));
    if (reply.hasSignalled()) {
      long calledNs = clock.nowNs();
      long signalNs = machine.ns(Cost.FUTEX_CALL) + jitter.around(machine.ns(Cost.FUTEX_WAKE));
      // The call does not return before the other thread is queued.
      clock.spend(Math.max(machine.enqueueNs(), signalNs));
      lease.onFutexWake(calledNs);
    }
    hasStep = false;
    // The answer may couple this thread to others, so its partition gets the chance to stop.
    return pause();
  }

  private boolean onLeaveCore() {
    hasStep = false;
    hasEnded = step.kind == Step.Kind.END;
    lease.release(hasEnded ? Leaving.FOR_GOOD : Leaving.FOR_A_TIME);
    if (!hasEnded) {
      schedule.resumeAt(clock.nowNs() + step.durationNs);
    }
    return false;
  }

  private boolean takeTurn() {
    return schedule.takeTurn(clock.nowNs()) || pause();
  }

  private boolean pauseForMeeting() {
    schedule.askForMeeting();
    return false;
  }

  private boolean pause() {
    schedule.resumeAt(clock.nowNs());
    return false;
  }
}
