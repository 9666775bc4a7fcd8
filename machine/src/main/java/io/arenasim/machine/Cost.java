package io.arenasim.machine;

import java.util.Locale;

/** The entries of a machine profile. {@code machine.conf} says what each one is. */
public enum Cost {
  TCACHE_CALL("ns"),
  ARENA_CALL("ns"),
  CHUNK_STEP("ps"),
  ATOMIC("ns"),
  LINE_TRANSFER("ns"),
  FUTEX_CALL("ns"),
  FUTEX_WAKE("ns"),
  WAKE_LATENCY("ns"),
  CONTEXT_SWITCH("ns"),
  TIME_SLICE("ns"),
  SYSTEM_CALL("ns"),
  PAGE_FAULT("ns"),
  PAGE_RELEASE("ns"),
  COPY_KIB("ns"),
  THREAD_START("ns"),
  LINE_WAIT("percent"),
  FUTEX_CHECK("percent"),
  FUTEX_STALL("percent"),
  FASTBIN_WAIT("percent"),
  HOLD_STALL_GAP("ns"),
  QUICK_WAKE("ns"),
  QUICK_WAKE_LATENCY("ns"),
  COLD_LINE("ns"),
  PREFETCH_WAIT("percent"),
  LINE_SPREAD("percent"),
  FUTEX_SPREAD("percent"),
  PAGE_LOOKUP("ns"),
  FASTBIN_RACE("percent"),
  OLD_HEADER("percent");

  private final String unit;

  Cost(String unit) {
    this.unit = unit;
  }

  /** Its key without the unit. */
  public String mechanism() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The most that a profile may give. The least is 1. */
  public long max() {
    if (this == PREFETCH_WAIT || this == LINE_SPREAD || this == FUTEX_SPREAD) {
      return 100;
    }
    return unit.equals("percent") ? 1000 : 1_000_000_000;
  }

  boolean isInNs() {
    return unit.equals("ns");
  }

  /** The entry's key in a profile. */
  @Override
  public String toString() {
    return mechanism() + "-" + unit;
  }
}
