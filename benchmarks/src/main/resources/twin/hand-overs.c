/* The churn preset on the real malloc, counting how often the arena's lock is found held and how
 * often it changes hands. It needs arena_max=1 and sizes beyond tcache, so that every call locks.
 *
 * It takes the arguments of load.c. Link it statically to glibc 2.34 or later, with
 * --wrap=__lll_lock_wait_private and --wrap=__lll_lock_wake_private. */
#define _GNU_SOURCE
#include "../load/worker.h"
#include <string.h>

/* When each call let go of the lock, with the thread's number in the low digits. */
static long *releases;
static _Thread_local long *next_release, own_number, woke_at_ns, own_waits;
static _Atomic long waits;

void __real___lll_lock_wait_private(int *lock);
void __real___lll_lock_wake_private(int *lock);

void __wrap___lll_lock_wait_private(int *lock) {
  own_waits++;
  __real___lll_lock_wait_private(lock);
}

/* A call that wakes returns long after its release, so its time is taken here. */
void __wrap___lll_lock_wake_private(int *lock) {
  woke_at_ns = now_ns();
  __real___lll_lock_wake_private(lock);
}

static void note_release(void) {
  *next_release++ = ((woke_at_ns ? woke_at_ns : now_ns()) - start_ns) * MAX_THREADS + own_number;
  woke_at_ns = 0;
}

static void *noted_malloc(size_t bytes) {
  void *block = malloc(bytes);
  note_release();
  return block;
}

static void noted_free(void *block) {
  free(block);
  note_release();
}

#define malloc noted_malloc
#define free noted_free
#include "../load/churn.h"
#undef malloc
#undef free

static void noted_churn(long number) {
  own_number = number;
  next_release = releases + number * (load.calls / load.threads);
  churn(number);
  waits += own_waits;
}

static int earlier(const void *a, const void *b) {
  return (*(const long *)a > *(const long *)b) - (*(const long *)a < *(const long *)b);
}

int main(int argc, char **argv) {
  if (argc != 9 || !read_load(argv + 2) || load.calls / load.threads < load.blocks) return 2;
  releases = malloc(load.calls * sizeof *releases);
  if (!releases) return 1;
  /* Not zeros, or the compiler may leave the page faults to the threads. */
  memset(releases, -1, load.calls * sizeof *releases);
  run_workers(noted_churn);
  qsort(releases, load.calls, sizeof *releases, earlier);
  long hand_overs = 0;
  for (long i = 1; i < load.calls; i++)
    hand_overs += releases[i] % MAX_THREADS != releases[i - 1] % MAX_THREADS;
  printf("contended %ld\nhand-overs %ld\n", waits, hand_overs);
  return 0;
}
