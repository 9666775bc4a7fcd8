package io.arenasim.host.calibrate;

import io.arenasim.host.NativeTool;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A run of the {@code churn} or {@code xmalloc} preset that real threads can make too.
 *
 * @param blocks churn's slots, or xmalloc's batch
 */
public record Load(
    String preset,
    int cores,
    int threads,
    long calls,
    int minBytes,
    int maxBytes,
    int blocks,
    long pauseNs) {
  public static final String CHURN = "churn";
  public static final String XMALLOC = "xmalloc";

  /** The largest request that a fastbin takes back. */
  public static final int FASTBIN_BYTES = 120;

  private static final int SLOTS = 64;
  private static final int BATCH = 256;

  /**
   * What a load really took, with glibc's own arenas and with one for all threads.
   *
   * @param sleeps those with one arena
   * @param pauseNs how long its pauses really were
   */
  public record Timing(
      Load load, double apartNs, double togetherNs, double sleeps, double pauseNs) {
    /**
     * A long run is many short ones in a row, so it takes their mean. The highest and the lowest
     * quarter are left out: a virtual machine has spells in which its cores are one real core, and
     * its threads then hardly contend.
     */
    static Timing meanOf(List<Timing> timings) {
      return new Timing(
          timings.get(0).load(),
          mean(timings, Timing::apartNs),
          mean(timings, Timing::togetherNs),
          mean(timings, Timing::sleeps),
          mean(timings, Timing::pauseNs));
    }

    private static double mean(List<Timing> timings, ToDoubleFunction<Timing> figure) {
      return Statistics.middleMean(timings.stream().mapToDouble(figure).toArray());
    }

    public double slowdown() {
      return togetherNs / apartNs;
    }
  }

  public static Load churn(int cores, int threads, long calls, int minBytes, int maxBytes) {
    return new Load(CHURN, cores, threads, calls, minBytes, maxBytes, SLOTS, 0);
  }

  public static Load xmalloc(int cores, int threads, long calls, int minBytes, int maxBytes) {
    return new Load(XMALLOC, cores, threads, calls, minBytes, maxBytes, 1, 0).withBlocks(BATCH);
  }

  /** The calls of xmalloc are cut down to whole batches. */
  public Load withBlocks(int count) {
    long spare = preset.equals(XMALLOC) ? calls % ((long) count * threads) : 0;
    return new Load(preset, cores, threads, calls - spare, minBytes, maxBytes, count, pauseNs);
  }

  public Load pausing(long ns) {
    return new Load(preset, cores, threads, calls, minBytes, maxBytes, blocks, ns);
  }

  public boolean isCrowded() {
    return threads > cores;
  }

  /**
   * One real timing.
   *
   * @param coreShare how much of the cores' time its threads got
   */
  public record Sample(Timing timing, double coreShare) {
    /** A run with less than this of the usual share of the cores was disturbed. */
    private static final double UNDISTURBED = 0.9;

    /**
     * The mean of the undisturbed runs. While one thread is kept from its core, its rival runs
     * alone and up to ten times as fast, which takes much of the contention out of a short run.
     */
    public static Timing typicalOf(List<Sample> samples) {
      double[] shares = samples.stream().mapToDouble(Sample::coreShare).sorted().toArray();
      double least = UNDISTURBED * shares[shares.length / 2];
      return Timing.meanOf(
          samples.stream()
              .filter(sample -> sample.coreShare >= least)
              .map(Sample::timing)
              .toList());
    }
  }

  /** Runs it on the real malloc, once each way. */
  public Sample sample() {
    Readings apart = run("");
    Readings together = run("glibc.malloc.arena_max=1");
    Timing timing =
        new Timing(
            this,
            apart.get("wall-ns"),
            together.get("wall-ns"),
            together.get("sleeps"),
            apart.get("pause-ns"));
    return new Sample(timing, (coreShareOf(apart) + coreShareOf(together)) / 2);
  }

  double coreShareOf(Readings run) {
    return run.get("cpu-ns") / (cores * run.get("wall-ns"));
  }

  public Readings run(String tunables) {
    return runBy(NativeTool.executable(Load.class, "/load/load.c"), tunables);
  }

  /** Runs it by any program that takes the arguments of {@code load.c}. */
  public Readings runBy(Path program, String tunables) {
    return Readings.of(
        program,
        List.of(preset, cores, threads, calls, minBytes, maxBytes, blocks, pauseNs),
        tunables);
  }
}
