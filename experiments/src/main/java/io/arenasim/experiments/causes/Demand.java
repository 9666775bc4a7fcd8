package io.arenasim.experiments.causes;

import io.arenasim.experiments.sampling.MemorySplit.Part;
import io.arenasim.experiments.sampling.Snapshot;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** What the program's blocks have needed over a run, whatever malloc made of it. */
final class Demand {
  private final LongArrayList arenaLiveBytes = new LongArrayList();
  private final LongArrayList arenaGrewNs = new LongArrayList();
  private final LongArrayList arenaMostResidentBytes = new LongArrayList();
  private final LongArrayList arenaSwelledNs = new LongArrayList();
  private long mostHeldBytes;
  private long mostInHeapsBytes;
  private long mostMappedBytes;
  private long mostLiveBytes;
  private long heldAtMostLiveBytes;

  void add(Snapshot now) {
    mostHeldBytes = Math.max(mostHeldBytes, Waste.heldBytesAt(now));
    mostInHeapsBytes = Math.max(mostInHeapsBytes, Waste.heldInHeapsAt(now));
    mostMappedBytes = Math.max(mostMappedBytes, now.split().of(Part.MAPPED));
    if (now.liveBytes() > mostLiveBytes) {
      mostLiveBytes = now.liveBytes();
      heldAtMostLiveBytes = Waste.heldBytesAt(now);
    }
    arenaLiveBytes.size(now.arenas().size());
    arenaGrewNs.size(now.arenas().size());
    arenaMostResidentBytes.size(now.arenas().size());
    arenaSwelledNs.size(now.arenas().size());
    for (int arena = 0; arena < now.arenas().size(); arena++) {
      long liveBytes = now.arenaLiveBytes()[arena];
      if (liveBytes > arenaLiveBytes.set(arena, liveBytes)) {
        arenaGrewNs.set(arena, now.atNs());
      }
      long residentBytes = now.arenas().get(arena).residentBytes();
      if (Waste.isNotable(residentBytes - arenaMostResidentBytes.getLong(arena), residentBytes)) {
        arenaMostResidentBytes.set(arena, residentBytes);
        arenaSwelledNs.set(arena, now.atNs());
      }
    }
  }

  /**
   * The RSS that no allocator could have avoided. Samples may miss the exact peak of live bytes, so
   * what they missed is added, as far as the program writes what it allocates.
   */
  long peakBytes(long peakLiveBytes) {
    long missedBytes = Math.max(0, peakLiveBytes - mostLiveBytes);
    boolean writesLittle = 2 * heldAtMostLiveBytes < mostLiveBytes;
    return Math.max(mostHeldBytes, heldAtMostLiveBytes + (writesLittle ? 0 : missedBytes));
  }

  /** The same for the heaps alone: what one arena for all threads would have needed. */
  long peakInHeapsBytes(long peakLiveBytes) {
    return Math.max(mostInHeapsBytes, peakBytes(peakLiveBytes) - mostMappedBytes);
  }

  /** When a sample last showed that some thread had allocated from an arena. */
  long lastUsedNs(int arena) {
    return arenaGrewNs.getLong(arena);
  }

  /** When an arena's resident memory last rose well above what it had been. */
  long lastSwelledNs(int arena) {
    return arenaSwelledNs.getLong(arena);
  }
}
