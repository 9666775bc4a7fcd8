/* The churn preset under the on-contention policy, on glibc's own arenas and their mutexes. Only
 * the choice of an arena is made here, so holds, frees and the growth of heaps are all real.
 *
 * It takes the arguments of load.c, and prints "arenas N" as well. It needs sizes beyond tcache,
 * and an arena_max that it does not reach. */
#define _GNU_SOURCE
#include "../load/worker.h"
#include "arena-slot.h"

enum { MAX_ARENAS = 2 * MAX_THREADS };

static struct arena *arenas[MAX_ARENAS];
static _Atomic int arena_count = 1;
static pthread_mutex_t list_lock;
static _Thread_local int last_arena;

static void *malloc_in_new_arena(size_t bytes) {
  *arena_slot() = NULL;
  void *block = malloc(bytes);
  pthread_mutex_lock(&list_lock);
  last_arena = arena_count;
  if (last_arena == MAX_ARENAS) exit(1);
  arenas[last_arena] = *arena_slot();
  arena_count++;
  pthread_mutex_unlock(&list_lock);
  return block;
}

/* The thread's last arena, else the next in the ring that is free, else a new one. The try only
 * reads the lock, which malloc takes a few nanoseconds later: to take it twice would be slower. */
static void *malloc_in_any_arena(size_t bytes) {
  int arena = last_arena;
  while (arenas[arena]->lock != 0) {
    arena = arena == 0 ? arena_count - 1 : arena - 1;
    if (arena == last_arena) return malloc_in_new_arena(bytes);
  }
  last_arena = arena;
  *arena_slot() = arenas[arena];
  return malloc(bytes);
}

#define malloc malloc_in_any_arena
#include "../load/churn.h"
#undef malloc

/* At a thread's exit, glibc would check a count of attached threads that is no longer right. */
static void churn_and_detach(long number) {
  churn(number);
  *arena_slot() = NULL;
}

int main(int argc, char **argv) {
  if (argc != 9 || !read_load(argv + 2)) return 2;
  pthread_t finder;
  if (pthread_create(&finder, NULL, find_arena_slot, NULL) || pthread_join(finder, NULL)) return 1;
  if (slot_offset == 0 || !(arenas[0] = *arena_slot())) {
    fputs("cannot find where this glibc keeps a thread's arena\n", stderr);
    return 1;
  }
  run_workers(churn_and_detach);
  printf("arenas %d\n", arena_count);
  return 0;
}
