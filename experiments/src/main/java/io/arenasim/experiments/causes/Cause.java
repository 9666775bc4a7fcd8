package io.arenasim.experiments.causes;

import java.util.Locale;

/** A reason for high RSS. */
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
