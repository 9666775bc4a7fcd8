/* Measures the entries of a machine profile once, each with a probe of that one mechanism.
 * Prints "KEY VALUE" lines. An argument names the only probe to run. Run with GLIBC_TUNABLES unset. */
#define _GNU_SOURCE
#include "lock_probes.h"
#include "malloc_probes.h"
#include "page_probes.h"
#include "thread_probes.h"
#include <malloc.h>
#include <stdio.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/sysinfo.h>

static const struct { const char *name; double (*measure)(void); int cpus_needed; } probes[] = {
    {"thread-start", thread_start, 1}, {"tcache-call", tcache_call, 1},
    {"atomic", atomic, 1}, {"top-call", top_call, 1},
    {"merging-free", merging_free, 1}, {"line-transfer", line_transfer, 2},
    {"futex-call", futex_call, 1}, {"context-switch", context_switch, 1},
    {"time-slice", time_slice, 1}, {"system-call", system_call, 1},
    {"page-fault", page_fault, 1}, {"page-release", page_release, 1},
    {"copy-kib", copy_kib, 1}, {"futex-look", futex_look, 2}};

static void print_wake(const char *prefix, double delay_ns) {
  struct wake wake = time_wake(delay_ns);
  printf("%swaking-call %.3f\n%swake-latency %.3f\n", prefix, wake.call_ns, prefix, wake.latency_ns);
}

int main(int argc, char **argv) {
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  /* Trimming would put system calls into the probes of malloc's own work. */
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  find_cpus();
  pin(cpus[0]);
  for (size_t i = 0; i < sizeof probes / sizeof *probes; i++)
    if (cpu_count >= probes[i].cpus_needed && (argc < 2 || strcmp(argv[1], probes[i].name) == 0))
      printf("%s %.3f\n", probes[i].name, probes[i].measure());
  if (argc > 1) return 0;
  if (cpu_count >= 2) {
    print_wake("", TIME_TO_HALT_NS);
    print_wake("quick-", AT_ONCE_NS);
  }
  struct sysinfo system;
  sysinfo(&system);
  printf("cores %ld\n", sysconf(_SC_NPROCESSORS_ONLN));
  printf("memory %.0f\n", ((double)system.totalram + system.totalswap) * system.mem_unit);
  return 0;
}
