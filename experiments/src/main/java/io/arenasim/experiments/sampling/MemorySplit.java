package io.arenasim.experiments.sampling;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.kernel.Kernel;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * RSS by what holds it. The parts add up to the whole.
 *
 * @param bytes by {@link Part} ordinal
 */
public record MemorySplit(long[] bytes) {
  /** A reason for a byte to be resident. */
  public enum Part {
    LIVE("live blocks in heaps"),
    OVERHEAD("headers and rounding"),
    TCACHE("tcache"),
    FASTBINS("fastbins"),
    FREE("free chunks below the top"),
    TOP("the top"),
    MAPPED("mapped blocks"),
    HUGE_PAGES("unused parts of huge pages");

    private final String label;

    Part(String label) {
      this.label = label;
    }

    public String label() {
      return label;
    }

    /** Its key in summaries and metrics. */
    public String key() {
      return "rss_" + name().toLowerCase(Locale.ROOT) + "_bytes";
    }
  }

  public static MemorySplit of(
      List<ArenaActor.Sample> arenas, long requestedBytes, long tcacheBytes, Kernel.Usage usage) {
    long inHeaps = 0;
    long inUse = 0;
    long fast = 0;
    long top = 0;
    long unwritten = 0;
    for (ArenaActor.Sample arena : arenas) {
      inHeaps += arena.residentBytes();
      inUse += arena.heap().inUseBytes() - arena.heap().foreignBytes();
      fast += arena.heap().fastBytes();
      top += arena.residentTopBytes();
      unwritten += arena.unwrittenBytes();
    }
    inUse -= unwritten;
    long heapLiveBytes = requestedBytes - unwritten;
    // The rest of a chunk in use is resident, but for unsplit padding and what a kill left
    // unwritten.
    long untouched = Math.max(0, inUse + fast + top - inHeaps);
    long overhead = inUse - heapLiveBytes - tcacheBytes;
    long untouchedLive = Math.min(heapLiveBytes, Math.max(0, untouched - overhead));
    return new MemorySplit(
        new long[] {
          heapLiveBytes - untouchedLive,
          overhead - (untouched - untouchedLive),
          tcacheBytes,
          fast,
          inHeaps + untouched - inUse - fast - top,
          top,
          usage.rssBytes() - usage.hugePageBytes() - inHeaps,
          usage.hugePageBytes()
        });
  }

  public long of(Part part) {
    return bytes[part.ordinal()];
  }

  public long rssBytes() {
    return Arrays.stream(bytes).sum();
  }
}
