package io.arenasim.experiments.causes;

import java.util.Locale;

/**
 * A reason for high RSS. Where several explain the same bytes, the earlier one is the more telling:
 * nearly all free memory lies below some block, but that seldom says what to mend.
 */
public enum Cause {
  HUGE_PAGES,
  ALIGNMENT,
  PINNED_BY_CACHES,
  MMAP_THRESHOLD,
  EXITED_THREAD,
  ARENAS,
  PINNED_BY_BLOCKS,
  TOP,
  NOT_MALLOC,
  LIVE;

  /** Whether it is memory that malloc holds and the program does not use. */
  public boolean isWaste() {
    return this != NOT_MALLOC && this != LIVE;
  }

  /** Its word in a summary. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
