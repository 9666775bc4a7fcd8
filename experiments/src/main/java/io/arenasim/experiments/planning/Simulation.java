package io.arenasim.experiments.planning;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.PeakMeter;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.Effort;
import io.arenasim.experiments.partition.EventLoop;
import io.arenasim.experiments.partition.PartedRun;
import io.arenasim.experiments.partition.PartitionReport.LastPause;
import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.partition.Rerun;
import io.arenasim.experiments.partition.Round;
import io.arenasim.experiments.partition.ThreadListener;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.FailureException;
import io.arenasim.threads.SharedAccess;
import io.arenasim.threads.ThreadActor;
import java.util.BitSet;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A run's actors and its virtual time. It is either joined, with one event queue on the caller's
 * lane, or parted. Between two calls of {@link #runUntil} nobody can tell which.
 */
public final class Simulation implements AutoCloseable {
  /**
   * What a simulation is to do, and where.
   *
   * @param expectedCalls zero if unknown
   * @param keepsJournal whether every call is to be reported as it is made
   */
  public record Brief(
      Experiment experiment,
      long expectedCalls,
      boolean keepsJournal,
      Lanes lanes,
      @Nullable RemoteNodes nodes,
      Rerun.Caution caution) {}

  /** Long enough that a thread's work outweighs the round trip that resumes it. */
  private static final int NETWORK_LEAD_NS = 1 << 22;

  private final ActorSystem<?> system;
  private final Brief brief;
  private final @Nullable RemoteNodes nodes;
  private final boolean mayMove;
  private final ThreadListener threads;
  private final ActorGroup actors;
  private final EventLoop loop;
  private final EventQueue queue;
  private final Planner planner;
  private final PeakMeter live = new PeakMeter();
  private final BitSet started = new BitSet();
  private final BitSet running = new BitSet();
  private @Nullable PartedRun parted;
  private long reachedNs;
  private boolean isReleased;

  /** While the run is parted, {@code threads} hears only of each thread's last pause in a round. */
  public Simulation(
      ActorSystem<?> system, ActorGroup.Factory factory, Brief brief, ThreadListener threads) {
    this.system = system;
    this.brief = brief;
    this.threads = threads;
    nodes = brief.nodes();
    Experiment experiment = brief.experiment();
    String toParting = Obstacles.toParting(experiment, brief.keepsJournal());
    String toMoving = Obstacles.toMoving(experiment, brief.keepsJournal());
    mayMove = toMoving == null;
    actors = new ActorGroup(system, factory, nodes);
    loop = new EventLoop(actors, leadNs(), SharedAccess.ALL, this::onPaused);
    queue = loop.queue();
    long calls = toParting == null ? brief.expectedCalls() : 0;
    planner = new Planner(experiment, calls, brief.lanes(), nodes, brief.caution(), this::survey);
    if (nodes != null) {
      nodes.begin(actors, brief.keepsJournal());
    }
    if (toParting != null) {
      brief.lanes().tell(listener -> listener.onKeptOnLane(toParting));
    }
    if (toMoving != null && nodes != null && !nodes.dealsOut()) {
      brief.lanes().tell(listener -> listener.onKeptOnNode(toMoving, true));
    }
  }

  /** To be asked only between two calls of {@link #runUntil}, or from the listener. */
  public ActorGroup actors() {
    return actors;
  }

  /** Starts a thread, or one that has ended again. */
  public void start(int thread, long atNs) {
    join();
    queue.add(atNs, thread);
  }

  /**
   * Runs everything that starts before {@code endNs}.
   *
   * @throws Rerun if partitions turned out to be coupled, or nodes not to pay
   */
  public void runUntil(long endNs) {
    planner.onPause();
    if (nodes != null && mayMove) {
      considerMoving(nodes, endNs);
    }
    while (queue.firstNs() < endNs) {
      if (Thread.currentThread().isInterrupted()) {
        throw new FailureException("the run was stopped");
      }
      if (parted == null) {
        runJoined(endNs);
      } else {
        runParted(parted, endNs);
      }
      if (nodes != null) {
        nodes.onProgress(planner.calls(), brief.expectedCalls());
      }
    }
    live.settle(endNs);
  }

  /** When the next thread is due; {@link Turn#NEVER} if none is. */
  public long nextNs() {
    return queue.firstNs();
  }

  /** The threads that have run. */
  public BitSet started() {
    return started;
  }

  /** Those of them that have not ended. */
  public BitSet running() {
    return running;
  }

  /** Resumes nobody any more, as the process is dead. */
  public void kill() {
    queue.clear();
    running.clear();
  }

  public long peakLiveBytes() {
    return live.peak();
  }

  /** Ends the simulation but not its actors, which the caller is to close. */
  public ActorGroup release() {
    join();
    isReleased = true;
    return actors;
  }

  @Override
  public void close() {
    join();
    if (!isReleased) {
      actors.close();
    }
  }

  private void join() {
    if (parted != null) {
      parted.close();
      parted = null;
    }
  }

  private int leadNs() {
    if (brief.keepsJournal() || Obstacles.mayBeKilled(brief.experiment())) {
      return 1;
    }
    return nodes != null && nodes.dealsOut() ? NETWORK_LEAD_NS : EventLoop.LEAD_NS;
  }

  private void runJoined(long endNs) {
    Effort before = loop.effort();
    loop.runStretch(endNs, brief.lanes().stretchNs()).forEach(live::add);
    reachedNs = Math.min(endNs, queue.firstNs());
    live.settle(reachedNs);
    planner.onEffort(loop.effort().minus(before), null, reachedNs);
    Partitioning partitioning = queue.firstNs() == Turn.NEVER ? null : planner.part(reachedNs);
    if (partitioning != null) {
      part(partitioning);
    }
  }

  private void runParted(PartedRun run, long endNs) {
    Partitioning partitioning = run.partitioning();
    long untilNs = Math.min(endNs, partitioning.untilNs());
    Round.Outcome outcome = run.run(planner.termsOf(queue.drain(), untilNs));
    queue.addAll(outcome.events());
    reachedNs = Math.min(endNs, queue.firstNs());
    if (new Inspector(actors).usage().isKilled()) {
      throw Rerun.joined("the process was killed", reachedNs);
    }
    outcome.threads().sort(Comparator.comparingLong(last -> last.paused().nowNs()));
    for (LastPause last : outcome.threads()) {
      onPaused(last.thread(), last.paused());
    }
    planner.onEffort(outcome.effort(), partitioning, reachedNs);
    if (!planner.staysParted(partitioning, outcome.isCut(), reachedNs)
        || reachedNs >= partitioning.untilNs()) {
      join();
    }
  }

  private void considerMoving(RemoteNodes others, long endNs) {
    Partitioning moved = planner.move(reachedNs);
    if (moved != null) {
      join();
      others.move(moved.partitions(), endNs);
      part(moved);
    }
  }

  private void part(Partitioning partitioning) {
    parted = new PartedRun(system, partitioning, actors, live, nodes);
    brief.lanes().tell(listener -> listener.onParted(partitioning));
  }

  /** Threads that are due to start count too, and keep the run joined until they have. */
  private Survey survey() {
    BitSet due = new BitSet();
    queue.forEachThread(due::set);
    BitSet alive = (BitSet) running.clone();
    alive.or(due);
    return new Survey(
        actors, alive.stream().map(Address::thread).toArray(), due, brief.experiment().setup());
  }

  private void onPaused(int thread, ThreadActor.Paused paused) {
    if (!running.get(thread)) {
      started.set(thread);
      running.set(thread);
    }
    if (paused.hasEnded()) {
      running.clear(thread);
    }
    threads.onPaused(thread, paused);
  }
}
