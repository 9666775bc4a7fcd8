package io.arenasim.arenas.settings;

import java.util.Locale;

/** When a process gets another arena. */
public enum ArenaPolicy {
  /** Today's glibc: at each thread's first call, up to the limit. */
  PER_THREAD,
  /** Classic ptmalloc2: when a thread finds every arena locked. */
  ON_CONTENTION;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
