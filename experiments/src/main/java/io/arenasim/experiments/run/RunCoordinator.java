package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.ArenaPolicy;
import io.arenasim.engine.Address;
import io.arenasim.engine.Lane;
import io.arenasim.engine.time.EventLoop;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sampling.RunObserver;
import io.arenasim.experiments.sampling.SampleClock;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import io.arenasim.kernel.Limits;
import io.arenasim.threads.CallResult;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Workload;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leads one run: resumes its threads in order, and pauses them for snapshots and trims. */
final class RunCoordinator implements AutoCloseable {
  private static final long NEVER = Long.MAX_VALUE;

  private final Experiment experiment;
  private final Workload workload;
  private final RunWatcher watcher;
  private final List<RunWatcher.Journal> journals;
  private final boolean mayBeKilled;
  private final boolean isLockstep;
  private final EventLoop eventLoop;
  private final Exchange exchange;
  private final Lane lane;
  private final Inspector inspector;
  private final RunObserver observer;
  private final TrimClock trims;
  private final ProgressGuard guard = new ProgressGuard(ProgressGuard.MAX_FRUITLESS_RESUMES);
  private final BitSet started = new BitSet();
  private final BitSet running = new BitSet();
  private boolean hasGrantedPrivacy;
  private long endNs;

  RunCoordinator(
      ActorSystem<?> system,
      Experiment experiment,
      ActorPlacement placement,
      RunWatcher watcher,
      @Nullable MetricsLog log) {
    this.experiment = experiment;
    this.watcher = watcher;
    workload = ActorFactory.workloadOf(experiment);
    trims = new TrimClock(experiment.trimEveryNs());
    journals = watcher.journals();
    mayBeKilled =
        experiment.setup().limits().memoryBytes() != Limits.NONE
            || experiment.setup().diagnosesMisuse();
    // A kill stops every thread at one instant, so none may be ahead of it.
    isLockstep = mayBeKilled || !journals.isEmpty();
    eventLoop = new EventLoop(isLockstep ? 1 : placement.leadNs(), this::resume);
    exchange = workload.exchange();
    lane =
        placement.open(
            system,
            eventLoop,
            new ActorFactory(experiment.setup(), workload, exchange, !journals.isEmpty()));
    inspector = new Inspector(lane);
    observer = new RunObserver(lane, log);
  }

  RunResult run() {
    journals.forEach(journal -> journal.onStart(inspector));
    SampleClock samples = new SampleClock(experiment.intervalNs(), workload.expectedCalls());
    long sampleNs = samples.after(0, 0, 0);
    eventLoop.wake(0, 0);
    while (true) {
      long pauseNs = Math.min(sampleNs, trims.nextNs());
      eventLoop.runUntil(pauseNs);
      if (eventLoop.nextNs() == NEVER) {
        return finish();
      }
      if (pauseNs == trims.nextNs() && trims.advance(eventLoop.nextNs())) {
        eventLoop.wake(Trimmer.THREAD, pauseNs);
      }
      if (pauseNs == sampleNs) {
        Snapshot now = observer.sample(sampleNs);
        guard.onSample(now.calls() - trims.trims());
        grantPrivacy(now.census());
        watcher.onProgress(Progress.of(now, workload.expectedCalls()));
        sampleNs =
            samples.after(sampleNs, now.calls(), Math.min(trims.nextNs(), eventLoop.nextNs()));
      }
    }
  }

  private void resume(int thread, long nowNs) {
    if (Thread.currentThread().isInterrupted()) {
      throw new FailureException("the run was stopped");
    }
    guard.onResume(nowNs);
    if (!running.get(thread)) {
      started.set(thread);
      running.set(thread);
    }
    observer.noteActive(thread);
    ThreadActor.Paused paused = lane.ask(Address.thread(thread), new ThreadActor.Resume(nowNs));
    CallResult outcome = paused.result();
    if (outcome != null) {
      journals.forEach(journal -> journal.onCall(outcome));
    }
    if (paused.hasEnded()) {
      running.clear(thread);
      endNs = paused.nowNs();
      if (thread == Trimmer.THREAD) {
        trims.onTrimEnded(endNs);
      }
    }
    if ((mayBeKilled || paused.hasEnded()) && inspector.usage().isKilled()) {
      eventLoop.clear();
      running.clear();
      endNs = inspector.usage().killedAtNs();
    }
  }

  /** Once each independent worker has made an arena of its own, nothing else can reach those. */
  private void grantPrivacy(GlobalsActor.Census census) {
    int workers = workload.independentWorkers();
    boolean isPrivate =
        workers > 0
            && census.arenas() == workers + 1
            && census.moves() == 0
            && experiment.setup().policy() == ArenaPolicy.PER_THREAD
            && experiment.trimEveryNs() == 0;
    if (isPrivate && !isLockstep && !hasGrantedPrivacy) {
      hasGrantedPrivacy = true;
      started.stream()
          .skip(1)
          .forEach(thread -> lane.ask(Address.thread(thread), new ThreadActor.GrantPrivateArena()));
    }
  }

  private RunResult finish() {
    if (!running.isEmpty()) {
      throw new BadInputException(
          experiment.name()
              + ": thread "
              + running.nextSetBit(0)
              + " waits for a hand-over that no thread will make");
    }
    Snapshot end = observer.sample(endNs);
    watcher.onProgress(Progress.of(end, workload.expectedCalls()));
    return observer.result(end, endNs, eventLoop.peakLiveBytes(), started, exchange);
  }

  @Override
  public void close() {
    lane.close();
    exchange.close();
  }
}
