package io.arenasim.kernel.cores;

import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/** How much CPU time each thread has had lately. Older time counts half for each period. */
final class CpuTimes {
  private static final long PERIOD_NS = 64_000_000;

  private static final class Account {
    long usedNs;
    long period;

    long at(long nowNs) {
      long periods = Math.max(0, nowNs / PERIOD_NS - period);
      usedNs >>= Math.min(periods, Long.SIZE - 1);
      period += periods;
      return usedNs;
    }
  }

  private final Int2ObjectOpenHashMap<Account> accounts = new Int2ObjectOpenHashMap<>();

  /** By core, the thread that runs there, and since when it has not been charged. */
  private final int[] threads;

  private final long[] sinceNs;

  CpuTimes(int cores) {
    threads = new int[cores];
    sinceNs = new long[cores];
  }

  void start(int thread, int core, long nowNs) {
    threads[core] = thread;
    sinceNs[core] = nowNs;
  }

  /** Charges the thread that has run on a core until now. */
  void charge(int core, long nowNs) {
    Account account = accountOf(threads[core]);
    account.usedNs = account.at(nowNs) + nowNs - sinceNs[core];
    sinceNs[core] = nowNs;
  }

  long recentNs(int thread, long nowNs) {
    return accountOf(thread).at(nowNs);
  }

  private Account accountOf(int thread) {
    return accounts.computeIfAbsent(thread, unused -> new Account());
  }
}
