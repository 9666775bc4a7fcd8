/* The recording's time. Asking the kernel twice would be most of a call's cost, so on x86-64 a
 * thread asks now and then, and counts the processor's ticks in between. */
#pragma once
#include "state.h"

#ifdef __x86_64__
enum { CLOCK_INTERVAL_TICKS = 50000, TICK_FRACTION_BITS = 16, READING_TICKS = 2000, READING_TRIES = 8 };
#define CALIBRATION_NS (20 * MICROSECOND)
static uint64_t scaled_ns_per_tick;

/* Tries again if an interrupt comes between the two clocks. */
static uint64_t read_both_clocks(uint64_t *time_ns) {
  for (int tries = READING_TRIES;;) {
    uint64_t ticks = __builtin_ia32_rdtsc();
    *time_ns = now_ns();
    if (__builtin_ia32_rdtsc() - ticks < READING_TICKS || !--tries) return ticks;
  }
}

static void calibrate_clock(void) {
  uint64_t start_ns, end_ns, end_ticks, start_ticks = read_both_clocks(&start_ns);
  do end_ticks = read_both_clocks(&end_ns);
  while (end_ns - start_ns < CALIBRATION_NS);
  if (end_ticks > start_ticks)
    scaled_ns_per_tick = ((end_ns - start_ns) << TICK_FRACTION_BITS) / (end_ticks - start_ticks);
}

static FAST_PATH uint64_t elapsed_ns(void) {
  uint64_t ticks = __builtin_ia32_rdtsc(), since = ticks - self.clock_ticks;
  if (since < CLOCK_INTERVAL_TICKS) return self.clock_ns + (since * scaled_ns_per_tick >> TICK_FRACTION_BITS);
  self.clock_ns = now_ns() - blank_header.zero_ns;
  self.clock_ticks = ticks;
  return self.clock_ns;
}
#else
static void calibrate_clock(void) {}

static FAST_PATH uint64_t elapsed_ns(void) { return now_ns() - blank_header.zero_ns; }
#endif
