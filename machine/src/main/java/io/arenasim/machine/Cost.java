package io.arenasim.machine;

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

  /** Its key without the unit. */
  public String mechanism() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The entry's key in a profile. A step is too short to count in whole nanoseconds. */
  @Override
  public String toString() {
    return mechanism() + (this == CHUNK_STEP ? "-ps" : "-ns");
  }
}
