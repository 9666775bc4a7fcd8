package io.arenasim.kernel.cores;

import java.util.BitSet;

/** The cores on which no thread runs, and since when. */
final class IdleCores {
  private final BitSet idle = new BitSet();

  /** By core, the count of {@code releases} when it was last given up. */
  private final long[] sinceRelease;

  private final long[] sinceNs;
  private long releases;

  IdleCores(int cores) {
    idle.set(0, cores);
    sinceRelease = new long[cores];
    sinceNs = new long[cores];
  }

  int count() {
    return idle.cardinality();
  }

  boolean isEmpty() {
    return idle.isEmpty();
  }

  boolean contains(int core) {
    return core != CoreScheduler.NO_CORE && idle.get(core);
  }

  long sinceNs(int core) {
    return sinceNs[core];
  }

  void add(int core, long nowNs) {
    idle.set(core);
    sinceRelease[core] = ++releases;
    sinceNs[core] = nowNs;
  }

  /** Takes {@code preferred} if that is idle, and another if not. */
  int take(int preferred) {
    int core = contains(preferred) ? preferred : longestIdle();
    idle.clear(core);
    return core;
  }

  /** The core least likely to be wanted back, so that threads settle on one each if they can. */
  private int longestIdle() {
    int longest = idle.nextSetBit(0);
    for (int core = longest;
        core >= 0 && sinceRelease[longest] > 0;
        core = idle.nextSetBit(core + 1)) {
      longest = sinceRelease[core] < sinceRelease[longest] ? core : longest;
    }
    return longest;
  }
}
