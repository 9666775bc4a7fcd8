/* What mappings and pages cost. */
#pragma once
#include "../common/clock_ns.h"
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { MAPPED_BYTES = 8 << 20 };

static char *map_pages(void) {
  char *pages = mmap(NULL, MAPPED_BYTES, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) exit(1);
  return pages;
}

static double system_call(void) {
  enum { ROUNDS = 1000 };
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) munmap(map_pages(), MAPPED_BYTES);
  return (now_ns() - start) / (2 * ROUNDS);
}

static double page_cycle(int times_release) {
  long page_bytes = sysconf(_SC_PAGESIZE);
  volatile char *pages = map_pages();
  double start = now_ns();
  for (long at = 0; at < MAPPED_BYTES; at += page_bytes) pages[at] = 1;
  double touched = now_ns();
  munmap((void *)pages, MAPPED_BYTES);
  return (times_release ? now_ns() - touched : touched - start) * page_bytes / MAPPED_BYTES;
}

static double page_fault(void) { return page_cycle(0); }

static double page_release(void) { return page_cycle(1); }
