/* The second thread that some probes need, and the cores that both run on. */
#pragma once
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdlib.h>

static int cpus[2], cpu_count;

/* Each has a pair of cache lines to itself, since cores fetch lines in pairs. */
static struct { _Alignas(128) atomic_int value; } word, stop, answer;

static void find_cpus(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed)) exit(1);
  /* The first and the last are the least likely to be two threads of one core. */
  for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &allowed)) cpus[cpu_count++ > 0] = cpu;
}

static void pin(int cpu) {
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(cpu, &set);
  sched_setaffinity(0, sizeof set, &set);
}

static pthread_t partner(void *(*body)(void *), int cpu) {
  pthread_t thread;
  word.value = stop.value = 0;
  /* A new thread inherits its creator's core. */
  pin(cpu);
  if (pthread_create(&thread, NULL, body, NULL)) exit(1);
  pin(cpus[0]);
  return thread;
}
