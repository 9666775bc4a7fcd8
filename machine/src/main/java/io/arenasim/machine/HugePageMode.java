package io.arenasim.machine;

import java.util.Locale;

/** Which memory Linux backs with transparent huge pages. */
public enum HugePageMode {
  NEVER,
  /** Only the ranges for which a process asks. */
  MADVISE,
  ALWAYS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
