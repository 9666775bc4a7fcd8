package io.arenasim.arenas.globals;

import java.util.Locale;

/**
 * A thread moved to an arena.
 *
 * @param from its previous arena, or {@link ArenaList#NONE}
 * @param busyArenas the locks that it found held
 * @param holders the thread that held each
 */
public record ArenaEvent(
    long atNs,
    int thread,
    int from,
    int arena,
    boolean isCreation,
    Reason reason,
    int[] busyArenas,
    int[] holders) {

  /** Why a thread needed an arena. */
  public enum Reason {
    /** The process's first call, which gets the main arena. */
    PROCESS_START,
    /** The thread's first call. */
    FIRST_CALL,
    /** The main arena could not serve a request. */
    RETRY,
    /** The thread's last arena was locked. */
    CONTENTION;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
  }
}
