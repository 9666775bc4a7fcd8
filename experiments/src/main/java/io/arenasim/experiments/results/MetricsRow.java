package io.arenasim.experiments.results;

import io.arenasim.arenas.globals.ArenaEvent;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.json.Stored;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A line of {@code metrics.jsonl}. */
public sealed interface MetricsRow {
  long FORMAT = 1;

  /** A thread may find a thousand arenas locked, and so may each of a thousand others. */
  int MAX_BUSY_LISTED = 16;

  /** The first line. */
  @Stored.Tagged("start")
  record Start(@Stored.Format(FORMAT) long format) implements MetricsRow {}

  /** A thread made an arena. */
  @Stored.Tagged("arena_created")
  record ArenaCreated(@Stored.Inline ArenaPick pick) implements MetricsRow {}

  /** A thread took an arena that existed. */
  @Stored.Tagged("arena_switched")
  record ArenaSwitched(@Stored.Inline ArenaPick pick) implements MetricsRow {}

  /** An arena at a sample, with its lock's use since its row before. */
  @Stored.Tagged("arena")
  record ArenaSampled(
      @Stored.As("t_ns") @Stored.Count long atNs,
      long intervalNs,
      @Stored.Count long arena,
      @Stored.Inline LockCounters.Totals lock,
      @Stored.Added long futexSleeps,
      @Stored.Added long lockTriesFailed,
      long systemBytes,
      long liveBytes,
      long residentBytes)
      implements MetricsRow {}

  /** The whole process at a sample. */
  @Stored.Tagged("process")
  record ProcessSampled(@Stored.Inline ProcessState state) implements MetricsRow {}

  /**
   * Which arena a thread came to, and why.
   *
   * @param busy the first few of the {@code busyCount} arenas that it found locked
   * @param from the arena that it left, if it had one
   */
  record ArenaPick(
      @Stored.As("t_ns") @Stored.Count long atNs,
      @Stored.Count long arena,
      long thread,
      String reason,
      List<BusyArena> busy,
      @Stored.Added long busyCount,
      @Nullable Long from) {}

  /** An arena that a thread found locked, and the thread that held it. */
  record BusyArena(long arena, long holder) {}

  static MetricsRow of(ArenaEvent event) {
    ArenaPick pick =
        new ArenaPick(
            event.atNs(),
            event.arena(),
            event.thread(),
            event.reason().toString(),
            IntStream.range(0, Math.min(MAX_BUSY_LISTED, event.busyArenas().length))
                .mapToObj(i -> new BusyArena(event.busyArenas()[i], event.holders()[i]))
                .toList(),
            event.busyArenas().length,
            event.from() == ArenaList.NONE ? null : Long.valueOf(event.from()));
    return event.isCreation() ? new ArenaCreated(pick) : new ArenaSwitched(pick);
  }
}
