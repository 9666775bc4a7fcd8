package io.arenasim.experiments.sampling;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.io.Quantities;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * How far a run is, and what its threads have contended for since it began.
 *
 * @param expectedCalls zero if unknown, as for a trace
 * @param contended acquisitions of an arena's lock that had to wait
 * @param waitNs the virtual time that they waited
 */
public record Progress(
    long calls,
    long expectedCalls,
    long virtualNs,
    long liveBytes,
    int arenas,
    long acquisitions,
    long contended,
    long waitNs) {
  public static final Progress NONE = new Progress(0, 0, 0, 0, 0, 0, 0, 0);

  public static Progress of(Snapshot now, long expectedCalls) {
    LockCounters.Totals locks = LockCounters.Totals.ZERO;
    for (ArenaActor.Sample arena : now.arenas()) {
      locks = locks.plus(arena.lock());
    }
    return new Progress(
        now.calls(),
        expectedCalls,
        now.atNs(),
        now.liveBytes(),
        now.arenas().size(),
        locks.acquisitions(),
        locks.contended(),
        locks.waitNs());
  }

  /** Null when the run's length is unknown. */
  public @Nullable Integer percent() {
    return expectedCalls > 0 ? (int) Math.min(100, calls * 100 / expectedCalls) : null;
  }

  /** Such as "42%, 420,000 calls, 8.1 ms simulated". */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "%s%,d calls, %s simulated",
        expectedCalls > 0 ? percent() + "%, " : "",
        calls,
        Quantities.formatNs(virtualNs));
  }
}
