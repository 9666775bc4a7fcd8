package io.arenasim.engine;

import java.util.Locale;

/** The entries of a machine profile. {@code machine.conf} says what each one is. */
public enum Cost {
  TCACHE_CALL,
  ARENA_CALL,
  CHUNK_STEP,
  ATOMIC,
  LINE_TRANSFER,
  FUTEX_CALL,
  FUTEX_WAKE,
  WAKE_LATENCY,
  CONTEXT_SWITCH,
  TIME_SLICE,
  SYSTEM_CALL,
  PAGE_FAULT,
  PAGE_RELEASE,
  COPY_KIB,
  THREAD_START;

  /** The entry's key in a profile. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-') + "-ns";
  }
}
