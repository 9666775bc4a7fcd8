/* What every load shares: its parameters, its threads, their random numbers and their pauses. */
#pragma once
#include "../common/clock_ns.h"
#include "cpus.h"
#include <limits.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <time.h>

enum { MAX_THREADS = 1024, MAX_BLOCKS = 8192, WARM_UP_NS = 15000000 };

/* Aligned, so that nothing that is written shares its cache line. */
static struct {
  _Alignas(128) long cpus;
  long threads, calls, min_bytes, max_bytes, blocks, pause_ns;
  void (*prepare)(void);
  void (*work)(long number);
} load;

static pthread_barrier_t gate;
static atomic_flag has_started = ATOMIC_FLAG_INIT;
static _Atomic long sleeps, finished, start_ns;
static long end_ns;
static clock_t start_cpu, end_cpu;

static bool read_load(char **words) {
  long *fields[] = {&load.cpus,      &load.threads, &load.calls,   &load.min_bytes,
                    &load.max_bytes, &load.blocks, &load.pause_ns};
  for (size_t i = 0; i < sizeof fields / sizeof *fields; i++) *fields[i] = atol(words[i]);
  return load.cpus >= 1 && load.threads >= 1 && load.threads <= MAX_THREADS &&
         load.blocks >= 1 && load.blocks <= MAX_BLOCKS && load.min_bytes <= load.max_bytes;
}

static inline uint64_t first_random(long number) { return 0x9e3779b97f4a7c15u * (number + 1); }

/* A number from 0 to bound - 1, without a division. */
static inline long random_below(uint64_t *state, long bound) {
  *state ^= *state << 13, *state ^= *state >> 7, *state ^= *state << 17;
  return (*state >> 32) * bound >> 32;
}

/* Computes between two calls. */
static inline void pause_awhile(void) {
  if (load.pause_ns == 0) return;
  for (long end_ns = now_ns() + load.pause_ns; now_ns() < end_ns;) continue;
}

/* Reading the clock makes a pause longer than was asked for. */
static long real_pause_ns(void) {
  enum { TRIES = 5, PAUSES = 16 };
  long least_ns = LONG_MAX;
  for (int try = 0; try < TRIES; try++) {
    long first_ns = now_ns();
    for (int i = 0; i < PAUSES; i++) pause_awhile();
    long each_ns = (now_ns() - first_ns) / PAUSES;
    if (each_ns < least_ns) least_ns = each_ns;
  }
  return load.pause_ns == 0 ? 0 : least_ns;
}

static long own_sleeps(void) {
  struct rusage usage;
  getrusage(RUSAGE_THREAD, &usage);
  return usage.ru_nvcsw;
}

/* Linux can leave a new thread queued behind another for a time slice, and may keep threads on one
 * core while the others have lately been idle. Much of a short run would then be uncontended. So
 * all are spread over the cores, keep them busy for a while, and then start together. */
static void start_together(void) {
  if (pthread_barrier_wait(&gate) == PTHREAD_BARRIER_SERIAL_THREAD) start_ns = now_ns() + WARM_UP_NS;
  while (start_ns == 0 || now_ns() < start_ns) sched_yield();
  if (!atomic_flag_test_and_set(&has_started)) start_cpu = clock();
}

static void *run_worker(void *number) {
  run_on_own_cpu((long)number);
  if (load.prepare) load.prepare();
  start_together();
  run_on_any_cpu();
  long before = own_sleeps();
  load.work((long)number);
  sleeps += own_sleeps() - before;
  if (++finished == load.threads) end_ns = now_ns(), end_cpu = clock();
  /* No thread exits early, or a late starter would take over its arena. */
  pthread_barrier_wait(&gate);
  return NULL;
}

static void run_workers(void (*work)(long number)) {
  static pthread_t threads[MAX_THREADS];
  load.work = work;
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  use_cpus(load.cpus);
  printf("pause-ns %ld\n", real_pause_ns());
  pthread_barrier_init(&gate, NULL, load.threads);
  for (long i = 0; i < load.threads; i++)
    if (pthread_create(&threads[i], NULL, run_worker, (void *)i)) exit(1);
  for (long i = 0; i < load.threads; i++) pthread_join(threads[i], NULL);
  printf("wall-ns %ld\nsleeps %ld\ncpu-ns %ld\n", end_ns - start_ns, sleeps,
         (end_cpu - start_cpu) * (1000000000 / CLOCKS_PER_SEC));
}
