/* What a process shows the watcher: its large blocks, and all that have a mapping of their own. */
#pragma once
#include "system.h"

enum block_flag {
  MAPPED = 1,   /* It has a mapping of its own. */
  FOLLOWED = 2, /* The pages that the program uses are noted. */
  FILLED = 4,   /* Pages that were resident already have been filled with a pattern. */
  CLEARED = 8,  /* calloc has written zeros to it. */
};

struct large_block {
  uintptr_t address; /* Or FREE_SLOT or TAKEN_SLOT. */
  uint64_t size, born_ns;
  uint64_t name; /* The sequence number of its FOLLOW record. */
  uint32_t flags;
};

/* A row of hash tables, each twice the size of the one before, so that few blocks touch few pages. */
enum { FREE_SLOT, TAKEN_SLOT };
enum { FIRST_LEVEL_SLOTS = 64, MAX_LEVELS = 14, WINDOW_SLOTS = 8 };
#define SLOTS_BELOW(level) (FIRST_LEVEL_SLOTS * (((size_t)1 << (level)) - 1))

/* How the pages of this process are to be judged. */
struct page_rules {
  bool has_forked;      /* Else a page that is not the process's own is the kernel's page of zeros. */
  bool has_huge_pages;  /* A page may be resident because its neighbour was written. */
  bool tells_own_pages; /* Linux's page map does from 4.2 on. */
};

struct table_summary {
  uint32_t levels;
  struct page_rules rules;
  uintptr_t heap_start;
  /* Running totals. The difference is resident memory of malloc's that may be in no slot. */
  uint64_t moves_begun_bytes, moves_ended_bytes;
};

struct block_table {
  struct table_summary summary;
  struct large_block slots[SLOTS_BELOW(MAX_LEVELS)];
};
