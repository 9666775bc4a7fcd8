package io.arenasim.arenas.settings;

import java.util.Locale;
import java.util.stream.Stream;

/** The allocators that an arena can run. */
public enum AllocatorKind {
  PTMALLOC2(Feature.TUNABLES, Feature.CHUNKS, Feature.VERSIONS),
  BUMP,
  IMPLICIT_LIST,
  FIRST_FIT(Feature.IGNORES_STRAY_FREES),
  BEST_FIT(Feature.IGNORES_STRAY_FREES),
  BOUNDARY_TAG;

  /** What the rest of the simulator may need to know of an allocator. */
  public enum Feature {
    /** Tunables change what it does, so advice on them makes sense. */
    TUNABLES,
    /** Its blocks lie in glibc's chunks, and pass through tcache and bins. */
    CHUNKS,
    /** It differs from one glibc to the next. */
    VERSIONS,
    /** Its free passes over a pointer that matches no header. */
    IGNORES_STRAY_FREES
  }

  private final int features;

  AllocatorKind(Feature... features) {
    this.features = Stream.of(features).mapToInt(feature -> 1 << feature.ordinal()).sum();
  }

  public boolean has(Feature feature) {
    return (features & (1 << feature.ordinal())) != 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
