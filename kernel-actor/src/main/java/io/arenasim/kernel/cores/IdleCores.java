package io.arenasim.kernel.cores;

import java.util.Arrays;
import java.util.BitSet;

/** The cores on which no thread runs, and for how long they have lately been idle. */
final class IdleCores {
  /** Linux looks at fewer cores as the load rises, and at none from this load on. */
  private static final long FULL_LOAD_PERMILLE = 855;

  private static final int MEAN_SHIFT = 3;
  private static final long LONGEST_COUNTED_NS = 1_000_000;

  private final BitSet idle = new BitSet();

  /** By core, the count of {@code releases} when it was last given up. */
  private final long[] sinceRelease;

  private final long[] sinceNs;
  private final long[] meanNs;
  private final RecentLoad lately = new RecentLoad(0);
  private long releases;
  private int count;

  IdleCores(int cores) {
    idle.set(0, cores);
    count = cores;
    sinceRelease = new long[cores];
    sinceNs = new long[cores];
    meanNs = new long[cores];
    Arrays.fill(meanNs, LONGEST_COUNTED_NS);
  }

  boolean isEmpty() {
    return count == 0;
  }

  int count() {
    return count;
  }

  boolean contains(int core) {
    return core != CoreScheduler.NO_CORE && idle.get(core);
  }

  long sinceNs(int core) {
    return sinceNs[core];
  }

  /** How long this core has lately stayed idle at a time. */
  long meanNs(int core) {
    return meanNs[core];
  }

  void add(int core, long nowNs) {
    lately.countUntil(nowNs, count);
    idle.set(core);
    count++;
    sinceRelease[core] = ++releases;
    sinceNs[core] = nowNs;
  }

  void remove(int core, long nowNs) {
    lately.countUntil(nowNs, count);
    idle.clear(core);
    count--;
    meanNs[core] += (nowNs - sinceNs[core] - meanNs[core]) >> MEAN_SHIFT;
    meanNs[core] = Math.min(meanNs[core], LONGEST_COUNTED_NS);
  }

  /** Whether the few cores that Linux looks at for a woken thread would include an idle one. */
  boolean areFound(long nowNs) {
    lately.countUntil(nowNs, count);
    int cores = sinceNs.length;
    long load = 1000 - lately.permille() / cores;
    long full = FULL_LOAD_PERMILLE * FULL_LOAD_PERMILLE;
    long looks = cores * (full - load * load) / full;
    return looks * count >= Math.max(1, cores - 1);
  }

  /** The core least likely to be wanted back, so that threads settle on one each if they can. */
  int longestIdle() {
    int longest = idle.nextSetBit(0);
    for (int core = longest;
        core >= 0 && sinceRelease[longest] > 0;
        core = idle.nextSetBit(core + 1)) {
      longest = sinceRelease[core] < sinceRelease[longest] ? core : longest;
    }
    return longest;
  }
}
