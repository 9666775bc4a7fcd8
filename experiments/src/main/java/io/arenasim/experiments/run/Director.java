package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.ArenaPolicy;
import io.arenasim.arenas.GlobalsActor;
import io.arenasim.engine.Address;
import io.arenasim.engine.Calendar;
import io.arenasim.engine.FailureException;
import io.arenasim.engine.Lane;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.kernel.Limits;
import io.arenasim.threads.Made;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Workload;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leads one run: resumes its threads in order, and pauses them for snapshots and trims. */
final class Director implements AutoCloseable {
  private static final long NEVER = Long.MAX_VALUE;

  private final Experiment experiment;
  private final Workload workload;
  private final RunWatcher watcher;
  private final List<RunWatcher.Journal> journals;
  private final boolean mayBeKilled;
  private final boolean isLockstep;
  private final Calendar calendar;
  private final Exchange exchange;
  private final Lane lane;
  private final Inspector inspector;
  private final Observer observer;
  private final BitSet started = new BitSet();
  private final BitSet running = new BitSet();
  private boolean hasGrantedPrivacy;
  private long endNs;

  Director(
      ActorSystem<?> system,
      Experiment experiment,
      Venue venue,
      RunWatcher watcher,
      @Nullable MetricsLog log) {
    this.experiment = experiment;
    this.watcher = watcher;
    workload = Casting.workloadOf(experiment);
    journals = watcher.journals();
    mayBeKilled =
        experiment.setup().limits().memoryBytes() != Limits.NONE
            || experiment.setup().diagnosesMisuse();
    // A kill stops every thread at one instant, so none may be ahead of it.
    isLockstep = mayBeKilled || !journals.isEmpty();
    calendar = new Calendar(isLockstep ? 1 : venue.leadNs(), this::resume);
    exchange = workload.exchange();
    lane =
        venue.open(
            system,
            calendar,
            new Casting(experiment.setup(), workload, exchange, !journals.isEmpty()));
    inspector = new Inspector(lane);
    observer = new Observer(lane, log);
  }

  RunResult run() {
    journals.forEach(journal -> journal.onStart(inspector));
    SampleClock samples = new SampleClock(experiment.intervalNs(), workload.expectedCalls());
    long sampleNs = samples.after(0, 0, 0);
    long trimNs = experiment.trimEveryNs() == 0 ? NEVER : experiment.trimEveryNs();
    calendar.wake(0, 0);
    while (true) {
      long pauseNs = Math.min(sampleNs, trimNs);
      calendar.runUntil(pauseNs);
      if (calendar.nextNs() == NEVER) {
        return finish();
      }
      if (pauseNs == trimNs) {
        wakeTrimmer(trimNs);
        trimNs += experiment.trimEveryNs();
      }
      if (pauseNs == sampleNs) {
        Snapshot now = observer.sample(sampleNs);
        grantPrivacy(now.census());
        watcher.onProgress(now.calls(), workload.expectedCalls(), sampleNs);
        sampleNs = samples.after(sampleNs, now.calls(), Math.min(trimNs, calendar.nextNs()));
      }
    }
  }

  private void resume(int thread, long nowNs) {
    if (Thread.currentThread().isInterrupted()) {
      throw new FailureException("the run was stopped");
    }
    if (!running.get(thread)) {
      started.set(thread);
      running.set(thread);
    }
    observer.noteActive(thread);
    ThreadActor.Paused paused = lane.ask(Address.thread(thread), new ThreadActor.Resume(nowNs));
    Made made = paused.made();
    if (made != null) {
      journals.forEach(journal -> journal.onCall(made));
    }
    if (paused.hasEnded()) {
      running.clear(thread);
      endNs = paused.nowNs();
    }
    if ((mayBeKilled || paused.hasEnded()) && inspector.usage().isKilled()) {
      calendar.clear();
      running.clear();
      endNs = inspector.usage().killedAtNs();
    }
  }

  private void wakeTrimmer(long atNs) {
    if (!running.get(Trimmer.THREAD)) {
      calendar.wake(Trimmer.THREAD, atNs);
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
    return observer.result(end, endNs, calendar.peakLiveBytes(), started, exchange);
  }

  @Override
  public void close() {
    lane.close();
    exchange.close();
  }
}
