package io.arenasim.workloads.generator;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Shares out a run's calls so that, whoever waits for whom, exactly that many are made. */
final class Budget {
  private static final long MAX_GRANT = 4096;

  /** A grant is at most this fraction of a thread's calls so far, so a slow one ends on time. */
  private static final long GRANT_DIVISOR = 32;

  /** How the workers come by their calls. */
  enum Kind {
    /** Equal shares, known before the run, so that nobody asks until the end. */
    FIXED,
    /** Equal shares of what main leaves. */
    EVEN,
    /** A few at a time from one pool, since each worker goes at a pace that others set. */
    POOLED
  }

  /** What every thread knows about the budget. */
  record Terms(Kind kind, int workers, long calls) {
    long shareOf(int worker, long mainCalls) {
      long rest = calls - mainCalls;
      return rest / workers + (worker <= rest % workers ? 1 : 0);
    }

    long allowedAtFirst(int thread) {
      if (thread == 0) {
        return calls;
      }
      return kind == Kind.FIXED ? shareOf(thread, 1) : 0;
    }
  }

  private final Terms terms;
  private final long[] made;
  private final long[] allowed;
  private long unmade;
  private long pool;

  Budget(Terms terms) {
    this.terms = terms;
    made = new long[terms.workers() + 1];
    allowed = new long[terms.workers() + 1];
    allowed[0] = terms.calls();
    unmade = terms.calls();
  }

  /** Notes what a thread has made, and takes back the rest of its grant. */
  void settle(int thread, long callsMade) {
    unmade -= callsMade - made[thread];
    pool += allowed[thread] - callsMade;
    made[thread] = callsMade;
    allowed[thread] = callsMade;
  }

  boolean hasMadeItsShare(int thread) {
    return terms.kind() != Kind.POOLED
        && thread > 0
        && made[thread] == terms.shareOf(thread, made[0]);
  }

  boolean isSpent() {
    return unmade == 0;
  }

  /** Says so if the calls ran out before every worker had made one. */
  Optional<String> warning() {
    long idle = Arrays.stream(made).skip(1).filter(calls -> calls == 0).count();
    if (idle == 0 || !isSpent()) {
      return Optional.empty();
    }
    String who = made[0] == terms.calls() ? "main's own steps" : "the other threads";
    return Optional.of(
        String.format(
            Locale.ROOT,
            "%,d of %,d workers made no call, because %s used up all %,d;"
                + " raise --calls or lower --threads",
            idle,
            terms.workers(),
            who,
            terms.calls()));
  }

  boolean hasSpare() {
    return pool > 0;
  }

  /** Grants calls to a thread that has just settled, and returns the total that it may reach. */
  long grant(int thread) {
    long grant;
    if (thread == 0) {
      grant = pool;
    } else if (terms.kind() == Kind.POOLED) {
      long fair = Math.min(made[thread] / GRANT_DIVISOR, pool / terms.workers());
      grant = Math.min(pool, Math.min(fair + 1, MAX_GRANT));
    } else {
      grant = terms.shareOf(thread, made[0]) - made[thread];
    }
    pool -= grant;
    allowed[thread] += grant;
    return allowed[thread];
  }
}
