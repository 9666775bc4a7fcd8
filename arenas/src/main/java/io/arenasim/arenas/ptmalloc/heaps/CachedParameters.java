package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.globals.MallocParameters;
import org.jspecify.annotations.Nullable;

/**
 * An arena's copy of the process's parameters, glibc's {@code mp_}. Only the two thresholds change
 * without notice, and only upwards, so the arena asks again just when the old value would make it
 * act.
 */
public final class CachedParameters {
  private final GlobalsPort globals;
  private @Nullable MallocParameters cached;

  public CachedParameters(GlobalsPort globals) {
    this.globals = globals;
  }

  public MallocParameters fresh() {
    cached = globals.parameters();
    return cached;
  }

  public boolean isFast(long chunkBytes) {
    return chunkBytes <= known().maxFastBytes();
  }

  long topPadBytes() {
    return known().topPadBytes();
  }

  boolean reachesTrimThreshold(long topBytes) {
    return mayReachTrimThreshold(topBytes)
        && !Sizes.isBelow(topBytes, fresh().trimThresholdBytes());
  }

  boolean mayReachTrimThreshold(long topBytes) {
    return !Sizes.isBelow(topBytes, known().trimThresholdBytes());
  }

  private MallocParameters known() {
    return cached == null ? fresh() : cached;
  }
}
