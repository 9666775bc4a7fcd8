package io.arenasim.arenas.ptmalloc;

import io.arenasim.arenas.GlobalsPort;
import io.arenasim.arenas.Parameters;
import io.arenasim.arenas.Sizes;
import org.jspecify.annotations.Nullable;

/**
 * An arena's copy of the process's parameters. Only the two thresholds change without notice, and
 * only upwards, so the arena asks again just when the old value would make it act.
 */
final class CachedParameters {
  private final GlobalsPort globals;
  private @Nullable Parameters cached;

  CachedParameters(GlobalsPort globals) {
    this.globals = globals;
  }

  Parameters fresh() {
    cached = globals.parameters();
    return cached;
  }

  boolean isFast(long chunkBytes) {
    return chunkBytes <= known().maxFastBytes();
  }

  long topPadBytes() {
    return known().topPadBytes();
  }

  boolean reachesTrimThreshold(long topBytes) {
    return !Sizes.isBelow(topBytes, known().trimThresholdBytes())
        && !Sizes.isBelow(topBytes, fresh().trimThresholdBytes());
  }

  private Parameters known() {
    return cached == null ? fresh() : cached;
  }
}
