/* The churn preset under the on-contention policy, with real threads and real mutexes. Only the
 * choice of an arena is made here; the work under its lock is a call of the real malloc or free.
 *
 * It takes the arguments of load.c, and prints "arenas N" as well. */
#define _GNU_SOURCE
#include "../load/worker.h"
#include <malloc.h>
#include <string.h>

enum { MAX_ARENAS = 2 * MAX_THREADS };

static struct { _Alignas(128) pthread_mutex_t lock; } arenas[MAX_ARENAS];
static _Atomic int arena_count = 1;
static pthread_mutex_t list_lock;
static _Thread_local int last_arena;

static int lock_new_arena(void) {
  pthread_mutex_lock(&list_lock);
  int arena = arena_count;
  if (arena == MAX_ARENAS) exit(1);
  pthread_mutex_lock(&arenas[arena].lock);
  arena_count++;
  pthread_mutex_unlock(&list_lock);
  return arena;
}

/* The thread's last arena, else the next in the ring that is free, else a new one. */
static int lock_any_arena(void) {
  int arena = last_arena;
  while (pthread_mutex_trylock(&arenas[arena].lock)) {
    arena = arena == 0 ? arena_count - 1 : arena - 1;
    if (arena == last_arena) return lock_new_arena();
  }
  return arena;
}

/* A block's first word names its arena. */
static void *malloc_in_any_arena(size_t bytes) {
  last_arena = lock_any_arena();
  int *block = malloc(bytes);
  pthread_mutex_unlock(&arenas[last_arena].lock);
  *block = last_arena;
  return block;
}

static void free_in_own_arena(void *block) {
  pthread_mutex_t *lock = &arenas[*(int *)block].lock;
  pthread_mutex_lock(lock);
  free(block);
  pthread_mutex_unlock(lock);
}

/* glibc gives each thread a heap of its own, which the policy would not. Making and growing that
 * beforehand keeps those system calls from under the locks here. */
static void grow_own_heap(void) {
  long count = load.blocks * 3 / 2;
  void *volatile blocks[count];
  for (long i = 0; i < count; i++) blocks[i] = memset(malloc(load.max_bytes), 1, load.max_bytes);
  for (long i = 0; i < count; i++) free(blocks[i]);
}

#define malloc malloc_in_any_arena
#define free free_in_own_arena
#include "../load/churn.h"

int main(int argc, char **argv) {
  if (argc != 9 || !read_load(argv + 2)) return 2;
  mallopt(M_TRIM_THRESHOLD, INT_MAX);
  load.prepare = grow_own_heap;
  run_workers(churn);
  printf("arenas %d\n", arena_count);
  return 0;
}
