package io.arenasim.experiments.span;

import java.util.Locale;

/** How a run's actors come to be on several nodes. */
public enum Spreading {
  /** They begin on the leader, and whole partitions move when that pays. */
  AUTO,
  /** Threads are dealt out in rotation, and an arena lives with the thread that creates it. */
  SPREAD;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
