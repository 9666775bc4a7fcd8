/* The blocks that a load allocates. */
#pragma once
#include "worker.h"

enum { PAGE_BYTES = 4096, MOST_HEAP_BYTES = 64 << 20 };

/* A simulated thread writes all of a new block, so most page faults of a large one come after the
 * lock is free. That takes it no time, so a real one writes only beyond its highest block in this
 * heap: any more work for each call would be fitted as malloc's. */
static inline void write_new_pages(uintptr_t start, uintptr_t end) {
  static _Thread_local uintptr_t written_end;
  if (written_end - end < MOST_HEAP_BYTES || start == 0) return;
  written_end = end;
  for (uintptr_t page = (start | (PAGE_BYTES - 1)) + 1; page < end; page += PAGE_BYTES)
    *(volatile char *)page = 0;
}

static inline void *new_block(uint64_t *random) {
  size_t bytes = load.min_bytes + random_below(random, load.max_bytes - load.min_bytes + 1);
  void *block = malloc(bytes);
  write_new_pages((uintptr_t)block, (uintptr_t)block + bytes);
  return block;
}
