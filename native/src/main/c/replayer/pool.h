/* stdio and pthread_create allocate too. They get this pool, so only the trace shapes the heap. */
#ifndef REPLAYER_POOL_H
#define REPLAYER_POOL_H
#include "real_malloc.h"
#include "script.h"

static _Alignas(16) char pool[256 << 20];
static size_t pool_used;
void *malloc(size_t n) {
  size_t at = __atomic_fetch_add(&pool_used, (n + 31) & ~15ul, __ATOMIC_RELAXED);
  if (at + n + 32 > sizeof pool) fail("the replayer's own pool is used up");
  *(size_t *)(pool + at) = n;
  return pool + at + 16;
}
void *calloc(size_t count, size_t n) {
  void *(*volatile allocate)(size_t) = malloc;
  return allocate(count * n);
}
void free(void *p) { (void)p; }
/* glibc's reallocarray calls realloc by its public name. */
static volatile int in_reallocarray;
void *realloc(void *p, size_t n) {
  if (in_reallocarray) return real.realloc(p, n);
  void *moved = malloc(n);
  size_t old = p ? *(size_t *)((uintptr_t)p - 16) : 0;
  return old ? memcpy(moved, p, old < n ? old : n) : moved;
}

#endif
