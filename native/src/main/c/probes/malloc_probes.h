/* What malloc's own work costs in one thread. */
#pragma once
#include "../common/clock_ns.h"
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

static void *(*volatile allocate)(size_t) = malloc;
static void (*volatile release)(void *) = free;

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

static double copy_kib(void) {
  enum { ROUNDS = 50, KIB = 256 };
  static char from[KIB << 10], to[KIB << 10];
  void *(*volatile copy)(void *, const void *, size_t) = memcpy;
  memset(from, 1, sizeof from);
  copy(to, from, sizeof from);
  double start = now_ns();
  for (int i = 0; i < ROUNDS; i++) copy(to, from, sizeof from);
  return (now_ns() - start) / (ROUNDS * KIB);
}
