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

static void futex(atomic_int *at, int operation, int value) {
  syscall(SYS_futex, at, operation | FUTEX_PRIVATE_FLAG, value, NULL, NULL, 0);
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

static void *answer_wakes(void *unused) {
  while (!stop.value) {
    futex(&word.value, FUTEX_WAIT, 0);
    if (atomic_exchange(&word.value, 0)) answer.value = 1;
  }
  return unused;
}

/* Wakes a thread that has just gone to sleep on another core, as a lock's holder does. */
static double wake(int until_it_runs) {
  enum { ROUNDS = 100, TIME_TO_FALL_ASLEEP_NS = 5000 };
  static double times[ROUNDS];
  pthread_t other = partner(answer_wakes, cpus[1]);
  for (int i = 0; i <= ROUNDS; i++) {
    for (double asleep = now_ns() + TIME_TO_FALL_ASLEEP_NS; now_ns() < asleep;) continue;
    answer.value = 0;
    double start = now_ns();
    word.value = 1;
    futex(&word.value, FUTEX_WAKE, 1);
    double returned = now_ns();
    while (!answer.value) continue;
    times[i % ROUNDS] = (until_it_runs ? now_ns() : returned) - start;
  }
  /* In this order, or the partner could clear the word, miss the stop and sleep for ever. */
  stop.value = 1;
  word.value = 1;
  futex(&word.value, FUTEX_WAKE, 1);
  pthread_join(other, NULL);
  return median(times, ROUNDS);
}

static double waking_call(void) { return wake(0); }

static double wake_latency(void) { return wake(1); }
