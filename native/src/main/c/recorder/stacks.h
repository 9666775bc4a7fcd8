/* Gives each distinct call stack a number, its site. A site is noted once, as a place in the code and
 * the site of its caller. */
#pragma once
#include "unwinding.h"

/* A forked child counts on from here, so its sites differ from those of the blocks that it inherits. */
static uint32_t last_site;

static FAST_PATH uint64_t hash_below(uint64_t callers_hash, uint32_t place) {
  uint64_t hash = (callers_hash ^ place) * HASH_FACTOR;
  return hash ^ hash >> 29;
}

static FAST_PATH uint32_t *bucket_of_site(uint64_t hash) { return &code->site_buckets[hash >> (64 - SITE_BUCKET_BITS)]; }

static FAST_PATH uint32_t find_site(uint64_t hash) {
  uint32_t site = LOAD(*bucket_of_site(hash));
  while (site && code->sites[site].hash != hash) site = code->sites[site].next;
  return site;
}

static uint32_t add_site(struct log *log, uint64_t hash, uint32_t caller, const struct place *place) {
  uint32_t site = take_index(&last_site, MAX_SITES);
  if (!site) return site;
  uint64_t numbers[] = {site, caller, place->module - code->modules, place->address - place->module->base};
  write_note(log, SITE_NOTE, numbers, sizeof numbers / sizeof *numbers);
  code->sites[site].hash = hash;
  publish(bucket_of_site(hash), site, &code->sites[site].next);
  return site;
}

static SLOW_PATH uint32_t add_stack(struct log *log, const struct backtrace *trace) {
  uint32_t site = 0;
  uint64_t hash = 0;
  for (int frame = trace->depth - 1; frame >= 0; frame--) {
    hash = hash_below(hash, trace->places[frame]);
    uint32_t known = find_site(hash);
    site = known ? known : add_site(log, hash, site, &code->places[trace->places[frame]]);
    if (!site) break;
  }
  return site;
}

/* Zero if the tables are full. */
static __attribute__((noinline)) uint32_t site_of_caller(struct log *log) {
  struct backtrace trace;
  uint64_t hash = 0;
  walk_stack(log, &trace);
  for (int frame = trace.depth - 1; frame >= 0; frame--) hash = hash_below(hash, trace.places[frame]);
  uint32_t site = find_site(hash);
  return site ? site : add_stack(log, &trace);
}
