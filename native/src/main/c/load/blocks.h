/* The blocks that a load allocates. */
#pragma once
#include "worker.h"

enum { PAGE_SHIFT = 12, KNOWN_PAGES = 8192 };

/* A simulated thread writes all of a new block, so most page faults of a large one come after the
 * lock is free. It takes no time to write, so here a thread writes only to pages that are new to it. */
static inline void write_new_pages(uintptr_t start, size_t bytes) {
  static _Thread_local uint32_t written[KNOWN_PAGES];
  for (uintptr_t page = (start >> PAGE_SHIFT) + 1; page << PAGE_SHIFT < start + bytes; page++) {
    if (written[page % KNOWN_PAGES] == (uint32_t)page) continue;
    written[page % KNOWN_PAGES] = (uint32_t)page;
    *(volatile char *)(page << PAGE_SHIFT) = 0;
  }
}

static inline void *new_block(uint64_t *random) {
  size_t bytes = load.min_bytes + random_below(random, load.max_bytes - load.min_bytes + 1);
  void *block = malloc(bytes);
  /* A smaller one lies on the pages of its own header and the next. */
  if (bytes > 1 << PAGE_SHIFT && block) write_new_pages((uintptr_t)block, bytes);
  return block;
}
