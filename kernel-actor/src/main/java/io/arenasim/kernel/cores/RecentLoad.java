package io.arenasim.kernel.cores;

/** How many of something there have lately been on average: runnable threads, or idle cores. */
final class RecentLoad {
  /** Linux judges the load by about this much of the past. */
  private static final long MEMORY_NS = 46_000_000;

  /** Of the last {@link #MEMORY_NS} before {@link #countedUntilNs}, summed over the things. */
  private long recentNs;

  private long countedUntilNs;

  /** One that has been so many for as long as it remembers. */
  RecentLoad(int count) {
    recentNs = count * MEMORY_NS;
  }

  /** There have been so many since the last call. */
  void countUntil(long nowNs, int count) {
    long spanNs = Math.max(0, Math.min(MEMORY_NS, nowNs - countedUntilNs));
    recentNs += count * spanNs - recentNs / 1000 * spanNs / (MEMORY_NS / 1000);
    countedUntilNs = Math.max(countedUntilNs, nowNs);
  }

  void add(RecentLoad part) {
    recentNs += part.recentNs;
  }

  void remove(RecentLoad part) {
    recentNs = Math.max(0, recentNs - part.recentNs);
  }

  long permille() {
    return recentNs / (MEMORY_NS / 1000);
  }
}
