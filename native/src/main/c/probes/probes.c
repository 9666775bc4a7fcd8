/* Measures the entries of a machine profile on this host, each with a probe of that one mechanism.
 * Prints "KEY VALUE" lines. Run with GLIBC_TUNABLES unset. */
#define _GNU_SOURCE
#include <linux/futex.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <time.h>
#include <unistd.h>

enum { PAGE = 4096, LINE = 64, SAMPLES = 101, PAGES = 2048 };

static void *(*volatile allocate)(size_t) = malloc;
static void (*volatile release)(void *) = free;
static int cpus[2], cpu_count;
static struct { _Alignas(2 * LINE) atomic_int value; } word, stop, lines[64];

static double now_ns(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec * 1e9 + t.tv_nsec;
}

static int ascending(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median(double *values, int count) {
  qsort(values, count, sizeof *values, ascending);
  return values[count / 2];
}

static void pin(int cpu) {
  cpu_set_t set;
  CPU_ZERO(&set);
  CPU_SET(cpu, &set);
  sched_setaffinity(0, sizeof set, &set);
}

static void futex(atomic_int *at, int operation, int value) {
  syscall(SYS_futex, at, operation | FUTEX_PRIVATE_FLAG, value, NULL, NULL, 0);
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

static uint32_t next_random(void) {
  static uint64_t state = 88172645463325252u;
  state ^= state << 13, state ^= state >> 7, state ^= state << 17;
  return state >> 32;
}

static double tcache_call(void) {
  enum { ROUNDS = 100000, HELD = 4 };
  void *held[HELD] = {0};
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) {
    release(held[i % HELD]);
    held[i % HELD] = allocate(16 + next_random() % 512);
  }
  double elapsed = now_ns() - start;
  for (int i = 0; i < HELD; i++) release(held[i]);
  return elapsed / (2 * ROUNDS);
}

static double atomic(void) {
  enum { ROUNDS = 200000 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) atomic_exchange(&word.value, i);
  return (now_ns() - start) / ROUNDS;
}

/* The shortest way through an arena: a cut from the top, and the merge back into it. */
static double top_call(void) {
  enum { ROUNDS = 50000 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) release(allocate(40000));
  return (now_ns() - start) / (2 * ROUNDS);
}

/* Frees in random order, so that which neighbours merge is as hard to predict as in a program. */
static double merging_free(void) {
  enum { ROUNDS = 100, BLOCKS = 256 };
  static void *blocks[BLOCKS];
  double elapsed = 0;
  for (int round = 0; round < ROUNDS; round++) {
    for (int i = 0; i < BLOCKS; i++) {
      int j = next_random() % (i + 1);
      blocks[i] = blocks[j];
      blocks[j] = allocate(1040 + next_random() % 256);
    }
    double start = now_ns();
    for (int i = 0; i < BLOCKS; i++) release(blocks[i]);
    elapsed += now_ns() - start;
  }
  return elapsed / (ROUNDS * BLOCKS);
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
    if (atomic_exchange(&word.value, 0)) lines[0].value = 1;
  }
  return unused;
}

/* Wakes a thread that has just gone to sleep on another core, as a lock's holder does. */
static double wake(int until_it_runs) {
  enum { ROUNDS = 200, TIME_TO_FALL_ASLEEP_NS = 5000 };
  static double times[ROUNDS];
  pthread_t other = partner(answer_wakes, cpus[1]);
  for (int i = 0; i <= ROUNDS; i++) {
    for (double asleep = now_ns() + TIME_TO_FALL_ASLEEP_NS; now_ns() < asleep;) continue;
    lines[0].value = 0;
    double start = now_ns();
    word.value = 1;
    futex(&word.value, FUTEX_WAKE, 1);
    double returned = now_ns();
    while (!lines[0].value) continue;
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
  enum { GAPS = 5, SHORTEST_GAP_NS = 200000 };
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

static char *map_pages(void) {
  char *pages = mmap(NULL, PAGES * PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) exit(1);
  return pages;
}

static double system_call(void) {
  enum { ROUNDS = 1000 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) munmap(map_pages(), PAGES * PAGE);
  return (now_ns() - start) / (2 * ROUNDS);
}

static double page_cycle(int times_release) {
  volatile char *pages = map_pages();
  double start = now_ns();
  for (int i = 0; i < PAGES; i++) pages[i * PAGE] = 1;
  double touched = now_ns();
  munmap((void *)pages, PAGES * PAGE);
  return (times_release ? now_ns() - touched : touched - start) / PAGES;
}

static double page_fault(void) { return page_cycle(0); }
static double page_release(void) { return page_cycle(1); }

static double copy_kib(void) {
  enum { ROUNDS = 50, KIB = 256 };
  static char from[KIB << 10], to[KIB << 10];
  void *(*volatile copy)(void *, const void *, size_t) = memcpy;
  memset(from, 1, sizeof from);
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) copy(to, from, sizeof from);
  return (now_ns() - start) / (ROUNDS * KIB);
}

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

static const struct { const char *name; double (*measure)(void); int cpus_needed; } probes[] = {
    {"thread-start", thread_start, 1}, {"tcache-call", tcache_call, 1},
    {"atomic", atomic, 1}, {"top-call", top_call, 1},
    {"merging-free", merging_free, 1}, {"line-transfer", line_transfer, 2},
    {"futex-call", futex_call, 1}, {"waking-call", waking_call, 2},
    {"wake-latency", wake_latency, 2}, {"context-switch", context_switch, 1},
    {"time-slice", time_slice, 1}, {"system-call", system_call, 1},
    {"page-fault", page_fault, 1}, {"page-release", page_release, 1},
    {"copy-kib", copy_kib, 1}};
enum { PROBES = sizeof probes / sizeof *probes };

static void find_cpus(void) {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed)) exit(1);
  /* The first and the last are the least likely to be two threads of one core. */
  for (int cpu = 0; cpu < CPU_SETSIZE; cpu++)
    if (CPU_ISSET(cpu, &allowed)) cpus[cpu_count++ > 0] = cpu;
}

int main(void) {
  static double samples[PROBES][SAMPLES];
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  /* Trimming would put system calls into the probes of malloc's own work. */
  mallopt(M_TRIM_THRESHOLD, 1 << 30);
  find_cpus();
  pin(cpus[0]);
  /* Probes take turns, so that a disturbance spoils one sample of each, not all of one. */
  for (int sample = 0; sample < SAMPLES; sample++)
    for (int i = 0; i < PROBES; i++)
      if (cpu_count >= probes[i].cpus_needed) samples[i][sample] = probes[i].measure();
  for (int i = 0; i < PROBES; i++) {
    if (cpu_count < probes[i].cpus_needed) continue;
    double typical = median(samples[i], SAMPLES);
    /* A hypervisor may move two cores to distant caches for some seconds. The lower quartile keeps
     * such a spell out of the costs between cores. */
    if (probes[i].cpus_needed == 2) typical = samples[i][SAMPLES / 4];
    printf("%s %.3f\n", probes[i].name, typical);
  }
  struct sysinfo system;
  sysinfo(&system);
  printf("cores %d\nmemory %.0f\n", get_nprocs(), ((double)system.totalram + system.totalswap) * system.mem_unit);
  return 0;
}
