package io.arenasim.experiments.causes;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.experiments.sampling.MemorySplit.Part;
import io.arenasim.experiments.sampling.Snapshot;

/** The resident memory that malloc holds and no block uses, and when that is enough to matter. */
public final class Waste {
  private static final long NOTABLE_BYTES = 256 << 10;
  private static final long NOTABLE_PERCENT = 15;

  private Waste() {}

  /** Of malloc's part of RSS. */
  public static boolean isNotable(long wasteBytes, long rssBytes) {
    return wasteBytes > NOTABLE_BYTES && wasteBytes * 100 > rssBytes * NOTABLE_PERCENT;
  }

  static boolean isNotable(Snapshot now) {
    return isNotable(bytesAt(now), now.rssBytes());
  }

  static long bytesAt(Snapshot now) {
    return now.rssBytes() - heldBytesAt(now);
  }

  /** What the program's blocks keep resident, with their headers and rounding. */
  static long heldBytesAt(Snapshot now) {
    return heldInHeapsAt(now) + now.split().of(Part.MAPPED);
  }

  static long heldInHeapsAt(Snapshot now) {
    return now.split().of(Part.LIVE) + now.split().of(Part.OVERHEAD) - clearedBytesAt(now);
  }

  static long clearedBytesAt(Snapshot now) {
    return now.arenas().stream().mapToLong(ArenaActor.Sample::clearedBytes).sum();
  }
}
