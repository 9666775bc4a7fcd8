/* What the parts of a lock cost: atomics, cache lines and futex calls. */
#pragma once
#include "../common/clock_ns.h"
#include "median.h"
#include "partner.h"
#include <linux/futex.h>
#include <sys/syscall.h>
#include <unistd.h>

static double atomic(void) {
  enum { ROUNDS = 200000 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) atomic_exchange(&word.value, i);
  return (now_ns() - start) / ROUNDS;
}

static void *return_line(void *unused) {
  while (!stop.value)
    if (word.value % 2) word.value++;
  return unused;
}

static double line_transfer(void) {
  enum { ROUNDS = 20000 };
  pthread_t other = partner(return_line, cpus[1]);
  double start = 0;
  for (int i = -100; i < ROUNDS; i++) {
    if (i == 0) start = now_ns();
    for (word.value++; word.value % 2;) continue;
  }
  double elapsed = now_ns() - start;
  stop.value = 1;
  pthread_join(other, NULL);
  return elapsed / (2 * ROUNDS);
}

static long futex(atomic_int *at, int operation, int value) {
  return syscall(SYS_futex, at, operation | FUTEX_PRIVATE_FLAG, value, NULL, NULL, 0);
}

static double futex_call(void) {
  enum { ROUNDS = 5000 };
  word.value = 0;
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) {
    futex(&word.value, FUTEX_WAIT, 1);
    futex(&word.value, FUTEX_WAKE, 1);
  }
  return (now_ns() - start) / (2 * ROUNDS);
}

static struct { _Alignas(128) atomic_long ns; } wait_start;

static void *wait_on_time(void *unused) {
  while (!stop.value) {
    long start_ns = wait_start.ns;
    if (start_ns == 0) continue;
    wait_start.ns = 0;
    while (now_ns() < start_ns) continue;
    word.value = 1;
    futex(&word.value, FUTEX_WAIT, 1);
    answer.value = 1;
  }
  return unused;
}

/* How long a lock must stay held for a rival to sleep. It lets go later after each round in which
 * the rival stayed awake, and sooner after the others. */
static double futex_look(void) {
  enum { ROUNDS = 150, NOTICE_NS = 5000, FIRST_NS = 400, MOST_NS = 20000 };
  static double holds[ROUNDS];
  pthread_t other = partner(wait_on_time, cpus[1]);
  double hold_ns = FIRST_NS;
  for (int i = 0; i < ROUNDS; i++) {
    answer.value = word.value = 0;
    long start_ns = now_ns() + NOTICE_NS;
    wait_start.ns = start_ns;
    while (now_ns() < start_ns + hold_ns) continue;
    word.value = 0;
    int has_slept = futex(&word.value, FUTEX_WAKE, 1) > 0;
    /* A rival that came late would sleep for ever. */
    while (!answer.value)
      if (word.value && atomic_exchange(&word.value, 0)) futex(&word.value, FUTEX_WAKE, 1);
    holds[i] = hold_ns;
    hold_ns *= has_slept || hold_ns > MOST_NS ? 1 / 1.06 : 1.06;
  }
  stop.value = 1;
  pthread_join(other, NULL);
  return median(holds, ROUNDS);
}

static void *answer_wakes(void *unused) {
  while (!stop.value) {
    futex(&word.value, FUTEX_WAIT, 0);
    if (atomic_exchange(&word.value, 0)) answer.value = 1;
  }
  return unused;
}

/* At 5 us a core of a virtual machine may still be on its way to a halt, and the figures waver. */
enum { AT_ONCE_NS = 100, TIME_TO_HALT_NS = 20000 };

struct wake {
  double call_ns, latency_ns;
};

/* Wakes a thread on another core, this long after it set out to sleep or as soon as it does. */
static struct wake time_wake(double delay_ns) {
  enum { ROUNDS = 100, MOST_DELAY_NS = 100000 };
  static double calls[ROUNDS], latencies[ROUNDS];
  pthread_t other = partner(answer_wakes, cpus[1]);
  for (int i = 0; i <= ROUNDS;) {
    for (double asleep = now_ns() + delay_ns; now_ns() < asleep;) continue;
    answer.value = 0;
    double start = now_ns();
    word.value = 1;
    long woken = futex(&word.value, FUTEX_WAKE, 1);
    calls[i % ROUNDS] = now_ns() - start;
    while (!answer.value) continue;
    latencies[i % ROUNDS] = now_ns() - start;
    if (woken > 0 || delay_ns > MOST_DELAY_NS)
      i++;
    else
      delay_ns *= 1.1;
  }
  /* In this order, or the partner could clear the word, miss the stop and sleep for ever. */
  stop.value = 1;
  word.value = 1;
  futex(&word.value, FUTEX_WAKE, 1);
  pthread_join(other, NULL);
  return (struct wake){median(calls, ROUNDS), median(latencies, ROUNDS)};
}
