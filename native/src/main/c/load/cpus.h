/* Which cores a load runs on. */
#pragma once
#include <sched.h>

static cpu_set_t cpus;

static void run_on_any_cpu(void) { sched_setaffinity(0, sizeof cpus, &cpus); }

/* Confines the process to the first of the cores that it may use. */
static void use_cpus(long count) {
  sched_getaffinity(0, sizeof cpus, &cpus);
  for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &cpus) && count-- <= 0) CPU_CLR(cpu, &cpus);
  run_on_any_cpu();
}

/* Deals the cores out in turn. */
static void run_on_own_cpu(long number) {
  if (CPU_COUNT(&cpus) == 0) return;
  int cpu = -1;
  for (long left = number % CPU_COUNT(&cpus); left >= 0; left -= CPU_ISSET(cpu, &cpus)) cpu++;
  cpu_set_t own;
  CPU_ZERO(&own);
  CPU_SET(cpu, &own);
  sched_setaffinity(0, sizeof own, &own);
}
