package io.arenasim.arenas.settings;

import java.util.Locale;

/** The allocators that an arena can run. */
public enum AllocatorKind {
  PTMALLOC2,
  BUMP,
  IMPLICIT_LIST,
  FIRST_FIT,
  BEST_FIT,
  BOUNDARY_TAG;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
