/* What it costs to start threads and to share a core among them. */
#pragma once
#include "../common/clock_ns.h"
#include "median.h"
#include "partner.h"

static void *nothing(void *unused) { return unused; }

static double thread_start(void) {
  enum { ROUNDS = 50 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) {
    pthread_t thread;
    if (pthread_create(&thread, NULL, nothing, NULL)) exit(1);
    pthread_join(thread, NULL);
  }
  return (now_ns() - start) / ROUNDS;
}

static void *yield_back(void *unused) {
  while (!stop.value) sched_yield();
  return unused;
}

static double context_switch(void) {
  enum { ROUNDS = 2000 };
  pthread_t other = partner(yield_back, cpus[0]);
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) sched_yield();
  double elapsed = now_ns() - start;
  stop.value = 1;
  pthread_join(other, NULL);
  return elapsed / (2 * ROUNDS);
}

static void *spin(void *unused) {
  while (!stop.value) continue;
  return unused;
}

/* With a rival on the same core, the gaps in this thread's clock are the rival's slices. */
static double time_slice(void) {
  enum { GAPS = 3, SHORTEST_GAP_NS = 200000 };
  double gaps[GAPS], last = now_ns();
  pthread_t other = partner(spin, cpus[0]);
  for (int count = 0; count < GAPS;) {
    double now = now_ns();
    if (now - last > SHORTEST_GAP_NS) gaps[count++] = now - last;
    last = now;
  }
  stop.value = 1;
  pthread_join(other, NULL);
  return median(gaps, GAPS);
}
