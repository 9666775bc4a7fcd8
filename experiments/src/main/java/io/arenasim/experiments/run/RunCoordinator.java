package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.Rerun;
import io.arenasim.experiments.planning.Obstacles;
import io.arenasim.experiments.planning.Simulation;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sampling.RunObserver;
import io.arenasim.experiments.sampling.SampleClock;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.experiments.sites.SiteWatch;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.threads.CallResult;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Workload;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Leads one run: lets its threads run, and pauses them for snapshots and trims. */
final class RunCoordinator implements AutoCloseable {
  private final Experiment experiment;
  private final Workload workload;
  private final RunWatcher watcher;
  private final List<RunWatcher.Journal> journals;
  private final boolean mayBeKilled;
  private final Simulation simulation;
  private final Exchange exchange;
  private final Inspector inspector;
  private final RunObserver observer;
  private final TrimClock trims;
  private final ProgressGuard guard = new ProgressGuard(ProgressGuard.MAX_FRUITLESS_RESUMES);
  private long endNs;

  RunCoordinator(
      ActorSystem<?> system,
      Experiment experiment,
      Workload workload,
      ActorPlacement placement,
      Rerun.Caution caution,
      RunWatcher watcher,
      @Nullable MetricsLog log) {
    this.experiment = experiment;
    this.watcher = watcher;
    this.workload = workload;
    trims = new TrimClock(experiment.trimEveryNs());
    journals = watcher.journals();
    mayBeKilled = Obstacles.mayBeKilled(experiment);
    exchange = workload.exchange();
    boolean keepsJournal = !journals.isEmpty();
    simulation =
        new Simulation(
            system,
            new ActorFactory(experiment.setup(), workload, exchange, keepsJournal),
            new Simulation.Brief(
                experiment,
                workload.expectedCalls(),
                keepsJournal,
                placement.lanes(),
                placement.nodes(),
                caution),
            this::onPaused);
    inspector = new Inspector(simulation.actors());
    observer =
        new RunObserver(
            simulation.actors(),
            log,
            new SiteWatch(simulation.actors(), experiment.trace().orElse(null)));
  }

  RunResult run() {
    runUpTo(Turn.NEVER);
    return finish();
  }

  /**
   * The actors as they are when the run is about to go on to this pause. The caller closes them.
   */
  ActorGroup actorsBefore(long pauseNs) {
    runUpTo(pauseNs);
    if (simulation.nextNs() == Turn.NEVER) {
      throw new IllegalStateException("the run ended without a pause at " + pauseNs + " ns");
    }
    return simulation.release();
  }

  private void runUpTo(long lastPauseNs) {
    journals.forEach(journal -> journal.onStart(inspector));
    SampleClock samples = new SampleClock(experiment.intervalNs(), workload.expectedCalls());
    long sampleNs = samples.after(0, 0, 0);
    simulation.start(0, 0);
    while (true) {
      long pauseNs = Math.min(sampleNs, trims.nextNs());
      if (pauseNs == lastPauseNs) {
        return;
      }
      simulation.runUntil(pauseNs);
      if (simulation.nextNs() == Turn.NEVER) {
        return;
      }
      if (pauseNs == trims.nextNs() && trims.advance(simulation.nextNs())) {
        simulation.start(Trimmer.THREAD, pauseNs);
      }
      if (pauseNs == sampleNs) {
        Snapshot now = observer.sample(sampleNs, false);
        guard.onSample(now.calls() - trims.trims());
        show(now);
        sampleNs =
            samples.after(sampleNs, now.calls(), Math.min(trims.nextNs(), simulation.nextNs()));
      }
    }
  }

  private void show(Snapshot now) {
    watcher.onSnapshot(now);
    watcher.onProgress(Progress.of(now, workload.expectedCalls()));
  }

  private void onPaused(int thread, ThreadActor.Paused paused) {
    guard.onResume(paused.nowNs());
    observer.noteActive(thread);
    CallResult outcome = paused.result();
    if (outcome != null) {
      journals.forEach(journal -> journal.onCall(outcome));
    }
    if (paused.hasEnded()) {
      endNs = paused.nowNs();
      if (thread == Trimmer.THREAD) {
        trims.onTrimEnded(endNs);
      }
    }
    if ((mayBeKilled || paused.hasEnded()) && inspector.usage().isKilled()) {
      simulation.kill();
      endNs = inspector.usage().killedAtNs();
    }
  }

  private RunResult finish() {
    if (!simulation.running().isEmpty()) {
      throw new BadInputException(
          experiment.name()
              + ": thread "
              + simulation.running().nextSetBit(0)
              + " waits for a hand-over that no thread will make");
    }
    Snapshot end = observer.sample(endNs, true);
    show(end);
    return observer.result(
        end, endNs, simulation.peakLiveBytes(), simulation.started(), exchange, experiment.setup());
  }

  @Override
  public void close() {
    simulation.close();
    exchange.close();
  }
}
