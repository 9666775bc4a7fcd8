package io.arenasim.benchmarks.parallel;

import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.spec.Experiment;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;

/**
 * A run that would never end, and that goes on only while it is given a turn. Between turns it
 * waits at a snapshot, where all its lanes and nodes have stopped.
 */
final class EndlessRun implements RunWatcher, Lanes.Listener, AutoCloseable {
  /**
   * A run moves while its heaps are still growing, and the other nodes must first catch up. Each
   * page that is new costs a meeting, so it takes longer to become steady than on one node.
   */
  private static final Duration SETTLE_AFTER_MOVE = Duration.ofSeconds(2);

  /** What some turns took. */
  record Work(long ns, long calls) {
    Work plus(Work other) {
      return new Work(ns + other.ns, calls + other.calls);
    }

    double callsPerNs() {
      return (double) calls / (double) ns;
    }
  }

  private static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final Semaphore turns = new Semaphore(0);
  private final CompletableFuture<Void> ended;
  private volatile CompletableFuture<Work> turn = new CompletableFuture<>();
  private volatile long turnNs;
  private volatile long unsettledUntilNs = System.nanoTime();
  private volatile boolean isClosed;
  private long fromNs;
  private long fromCalls;

  /**
   * @param body makes the run, with the watcher given
   */
  EndlessRun(Consumer<EndlessRun> body) {
    ended = CompletableFuture.runAsync(() -> execute(body), task -> new Thread(task).start());
  }

  /** {@code words} are a preset and its settings, such as "churn threads=2". */
  static Experiment experiment(String words) {
    List<String> parts = List.of(words.split(" ", -1));
    Map<String, String> settings = new LinkedHashMap<>(Map.of("calls", "1e12"));
    for (String setting : parts.subList(1, parts.size())) {
      int equals = setting.indexOf('=');
      settings.put(setting.substring(0, equals), setting.substring(equals + 1));
    }
    return Experiment.resolve(parts.get(0), settings, warning -> {});
  }

  /** Lets it go on until the first snapshot after so long. */
  CompletableFuture<Work> runFor(Duration length) {
    CompletableFuture<Work> next = new CompletableFuture<>();
    turn = next;
    turnNs = length.toNanos();
    turns.release();
    return next.applyToEither(ended.thenApply(EndlessRun::tooSoon), work -> work);
  }

  @Override
  public void onParted(Partitioning partitioning) {
    boolean hasMoved = partitioning.partitions().stream().anyMatch(each -> each.node() != 0);
    if (hasMoved && fromCalls == 0) {
      unsettledUntilNs = System.nanoTime() + SETTLE_AFTER_MOVE.toNanos();
    }
  }

  @Override
  public void onProgress(Progress progress) {
    long nowNs = System.nanoTime();
    if (nowNs - fromNs >= turnNs && nowNs - unsettledUntilNs >= 0) {
      turn.complete(new Work(nowNs - fromNs, progress.calls() - fromCalls));
      fromCalls = progress.calls();
      awaitTurn();
    }
  }

  @Override
  public void close() {
    isClosed = true;
    turns.release();
    ended.join();
  }

  private void execute(Consumer<EndlessRun> body) {
    try {
      awaitTurn();
      body.accept(this);
    } catch (Closed expected) {
      // Nothing of the run is wanted but its turns.
    }
  }

  private void awaitTurn() {
    turns.acquireUninterruptibly();
    if (isClosed) {
      throw new Closed();
    }
    fromNs = System.nanoTime();
  }

  private static Work tooSoon(Object unused) {
    throw new IllegalStateException("the run ended before it was timed");
  }
}
