package io.arenasim.experiments.sampling;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.kernel.Kernel;
import java.util.Arrays;
import java.util.List;

/**
 * The whole process at one instant.
 *
 * @param arenaLiveBytes by arena
 */
public record Snapshot(
    long atNs,
    long calls,
    long liveBytes,
    MemorySplit split,
    Kernel.Usage usage,
    GlobalsActor.Census census,
    List<ArenaActor.Sample> arenas,
    long[] arenaLiveBytes) {

  public long rssBytes() {
    return usage.rssBytes();
  }

  public LockCounters.Refusals refusals() {
    return arenas.stream()
        .map(ArenaActor.Sample::refusals)
        .reduce(LockCounters.Refusals.ZERO, LockCounters.Refusals::plus);
  }

  public long systemCalls() {
    return Arrays.stream(usage.systemCalls()).sum();
  }
}
