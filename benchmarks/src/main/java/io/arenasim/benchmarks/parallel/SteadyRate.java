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
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;

/** Times the middle of a run that would never end, from one snapshot to a later one. */
final class SteadyRate implements RunWatcher, Lanes.Listener {
  /** The run has been timed, and is to stop. */
  static final class Enough extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private final long measureNs;
  private final DoubleConsumer result;
  private long settledNs;
  private long fromNs;
  private long fromCalls = -1;

  private SteadyRate(long settleNs, long measureNs, DoubleConsumer result) {
    settledNs = System.nanoTime() + settleNs;
    this.measureNs = measureNs;
    this.result = result;
  }

  /** {@code words} are a preset and its settings, such as "churn threads=2". */
  static Experiment endless(String words) {
    List<String> parts = List.of(words.split(" ", -1));
    Map<String, String> settings = new LinkedHashMap<>(Map.of("calls", "1e12"));
    for (String setting : parts.subList(1, parts.size())) {
      int equals = setting.indexOf('=');
      settings.put(setting.substring(0, equals), setting.substring(equals + 1));
    }
    return Experiment.resolve(parts.get(0), settings, warning -> {});
  }

  /** The time for each call of the run that {@code start} makes with the watcher given. */
  static double callNs(Duration settle, Duration measure, Consumer<SteadyRate> start) {
    double[] callNs = {Double.NaN};
    try {
      start.accept(new SteadyRate(settle.toNanos(), measure.toNanos(), ns -> callNs[0] = ns));
    } catch (Enough timed) {
      return callNs[0];
    }
    throw new IllegalStateException("the run ended before it was timed");
  }

  /**
   * A run moves while its heaps are still growing, and the other nodes must first catch up. Each
   * page that is new costs a meeting, so it takes longer to become steady than on one node.
   */
  @Override
  public void onParted(Partitioning partitioning) {
    if (partitioning.partitions().stream().anyMatch(partition -> partition.node() != 0)) {
      settledNs = System.nanoTime() + 2 * measureNs;
      fromCalls = -1;
    }
  }

  @Override
  public void onProgress(Progress progress) {
    long nowNs = System.nanoTime();
    if (fromCalls < 0) {
      fromNs = nowNs;
      fromCalls = nowNs - settledNs < 0 ? -1 : progress.calls();
    } else if (nowNs - fromNs >= measureNs) {
      result.accept((double) (nowNs - fromNs) / (double) (progress.calls() - fromCalls));
      throw new Enough();
    }
  }
}
