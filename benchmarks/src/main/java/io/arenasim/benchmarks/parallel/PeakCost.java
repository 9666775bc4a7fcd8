package io.arenasim.benchmarks.parallel;

import io.arenasim.benchmarks.Bench;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.PeakMeter;
import io.arenasim.engine.time.Turn;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** The one piece of work for each call that partitions cannot share out. */
final class PeakCost {
  private static final int CALLS_PER_THREAD = 20_000;
  private static final int SLOTS = 64;
  private static final int ROUNDS = 15;

  private PeakCost() {}

  /** For threads that churn small blocks, all at once. */
  static double callNs(int threads) {
    List<LiveChanges> changes = IntStream.range(0, threads).mapToObj(PeakCost::churn).toList();
    double ns = Bench.medians(ROUNDS, () -> settleNs(changes))[0];
    return ns / threads / CALLS_PER_THREAD;
  }

  private static double settleNs(List<LiveChanges> changes) {
    PeakMeter meter = new PeakMeter();
    changes.forEach(meter::add);
    long startNs = System.nanoTime();
    meter.settle(Turn.NEVER);
    return (double) (System.nanoTime() - startNs);
  }

  private static LiveChanges churn(int seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LiveChanges.Log log = new LiveChanges.Log();
    long[] held = new long[SLOTS];
    long nowNs = 0;
    for (int call = 0; call < CALLS_PER_THREAD; call += 2) {
      int slot = random.nextInt(SLOTS);
      nowNs += random.nextInt(7, 20);
      log.add(nowNs, -held[slot]);
      held[slot] = random.nextInt(64, 128);
      nowNs += random.nextInt(7, 20);
      log.add(nowNs, held[slot]);
    }
    return log.drain();
  }
}
