/* Measures the resident memory that is not malloc's: every mapping in /proc/PID/smaps, less glibc's
 * heaps, its mapped blocks and the recorder's own memory. */
#pragma once
#include "member.h"

#define HEAP_SPAN_BYTES (UINT64_C(64) << 20)
enum { CHUNK_HEADER_BYTES = 16, MAX_HEAPS_IN_A_MAPPING = 4096, MAX_ARENA_OFFSET = 128 };

struct residence {
  uint64_t bytes, shared_bytes;
};

struct mapping {
  uintptr_t start, end;
  uint64_t inode, rss_bytes, anonymous_bytes, shared_bytes;
  bool is_break, is_plain; /* A plain one is private, writable and has no file. */
};

struct census {
  struct member *member;
  struct memory_figures program, recorder;
  struct residence heaps;
  uint64_t shared_bytes;
  uintptr_t probed_start, probed_end; /* The last place where a heap was sought, and its end. */
};

static void count_resident(const struct member *member, uintptr_t start, uintptr_t end,
                           struct residence *sum) {
  size_t page = getpagesize();
  for (struct page_range rest = {start / page, (end + page - 1) / page}; rest.first < rest.end;) {
    struct page_range batch = first_batch(rest);
    uint8_t states[BATCH_PAGES];
    read_states(&member->pages, batch, states);
    for (; rest.first < batch.end; rest.first++) {
      enum page_state state = states[rest.first - batch.first];
      bool is_shared = state == SHARED && member->pages.rules.has_forked;
      sum->bytes += state == OWN || is_shared ? page : 0;
      sum->shared_bytes += is_shared ? page : 0;
    }
  }
}

static struct residence count_mapped_blocks(const struct member *member) {
  struct residence sum = {0};
  for (struct large_block *block = member->slots; block < member->slots + member->slot_count; block++)
    if (holds_block(block, MAPPED))
      count_resident(member, block->address - CHUNK_HEADER_BYTES, block->address + block->size, &sum);
  return sum;
}

/* Where the thread heap at `start` ends, known by glibc's heap_info; `start` if there is none. */
static uintptr_t heap_end(struct census *census, uintptr_t start) {
  if (start == census->probed_start) return census->probed_end;
  struct {
    uint64_t arena, previous, size, writable_size;
  } info;
  struct residence first_page = {0};
  count_resident(census->member, start, start + 1, &first_page);
  bool is_heap = first_page.bytes && read_at(census->member->pages.memory_fd, &info, sizeof info, start) &&
                 info.arena % HEAP_SPAN_BYTES >= sizeof info &&
                 info.arena % HEAP_SPAN_BYTES <= MAX_ARENA_OFFSET && info.previous % HEAP_SPAN_BYTES == 0 &&
                 (info.previous || info.arena - start <= MAX_ARENA_OFFSET) && info.size &&
                 info.size <= info.writable_size && info.writable_size <= HEAP_SPAN_BYTES;
  census->probed_start = start;
  return census->probed_end = is_heap ? start + info.writable_size : start;
}

/* The kernel merges neighbouring mappings, so a heap may be only part of one. */
static void count_heap(struct census *census, const struct mapping *mapping, uintptr_t start, uintptr_t end) {
  if (start <= mapping->start && end >= mapping->end) {
    census->heaps.bytes += mapping->anonymous_bytes;
    census->heaps.shared_bytes += mapping->shared_bytes;
  } else if (MAX(start, mapping->start) < MIN(end, mapping->end)) {
    count_resident(census->member, MAX(start, mapping->start), MIN(end, mapping->end), &census->heaps);
  }
}

static void count_mapping(struct census *census, const struct mapping *mapping) {
  const struct member *member = census->member;
  bool is_recorders = mapping->inode == member->file_inode || mapping->start == member->table_address ||
                      mapping->start == member->logs_address;
  struct memory_figures *figures = is_recorders ? &census->recorder : &census->program;
  figures->anonymous_bytes += mapping->anonymous_bytes;
  figures->file_bytes += mapping->rss_bytes - mapping->anonymous_bytes;
  if (is_recorders || !mapping->rss_bytes) return;
  census->shared_bytes += mapping->shared_bytes;
  if (mapping->is_break) {
    if (member->summary.heap_start) count_heap(census, mapping, member->summary.heap_start, mapping->end);
  } else if (mapping->is_plain) {
    uintptr_t start = mapping->start & -HEAP_SPAN_BYTES;
    for (int i = 0; i < MAX_HEAPS_IN_A_MAPPING && start < mapping->end; i++, start += HEAP_SPAN_BYTES)
      count_heap(census, mapping, start, heap_end(census, start));
  }
}

static uint64_t kibibytes_after(const char *line, const char *key) {
  return starts_with(line, key) ? strtoull(line + strlen(key), NULL, 10) << 10 : 0;
}

/* A mapping is a line "START-END PERMISSIONS OFFSET DEVICE INODE NAME", then lines "Key: N kB". */
static void read_smaps_line(struct census *census, struct mapping *mapping, char *line) {
  if (*line >= 'A' && *line <= 'Z') {
    mapping->rss_bytes += kibibytes_after(line, "Rss:");
    mapping->anonymous_bytes += kibibytes_after(line, "Anonymous:");
    mapping->shared_bytes += kibibytes_after(line, "Shared_Clean:") + kibibytes_after(line, "Shared_Dirty:");
    return;
  }
  count_mapping(census, mapping);
  char *rest;
  *mapping = (struct mapping){.start = strtoull(line, &rest, 16), .inode = field_of(line, 4)};
  mapping->end = strtoull(rest + 1, &rest, 16);
  mapping->is_plain = !mapping->inode && starts_with(rest, " rw-p");
  mapping->is_break = !mapping->inode && strstr(rest, "[heap]");
}

static void take_census(struct census *census) {
  static char text[4 * PATH_MAX];
  struct mapping mapping = {0};
  size_t kept = 0;
  lseek(census->member->maps_fd, 0, SEEK_SET);
  for (long bytes; (bytes = read(census->member->maps_fd, text + kept, sizeof text - kept)) > 0;) {
    char *line = text, *end = text + kept + bytes;
    for (char *line_end; (line_end = memchr(line, '\n', end - line)); line = line_end + 1) {
      *line_end = 0;
      read_smaps_line(census, &mapping, line);
    }
    memmove(text, line, kept = end - line);
  }
  count_mapping(census, &mapping);
}

/* Everything resident, the recorder's share included. Zero once the main thread has ended. */
static struct memory_figures read_rss(const struct member *member) {
  char statm[256];
  read_text(member->proc_fd, "statm", statm, sizeof statm);
  uint64_t resident = field_of(statm, 1) * getpagesize(), file = field_of(statm, 2) * getpagesize();
  return (struct memory_figures){resident - MIN(resident, file), file};
}

/* The process runs on meanwhile, so the readings give only bounds. The figure moves as little as
 * they allow: a block that malloc maps or unmaps in between must not pass for other memory. */
static uint64_t settle_outside(const struct census *census, uint64_t blocks_before, uint64_t blocks_after,
                               uint64_t moved) {
  const struct member *member = census->member;
  int64_t beside_heaps = census->program.anonymous_bytes - census->heaps.bytes;
  int64_t least = beside_heaps - MAX(blocks_before, blocks_after) - moved;
  int64_t most = beside_heaps - MIN(blocks_before, blocks_after) + moved;
  /* A heap that was unmapped before we could recognise it has left the total too. */
  int64_t total = read_rss(member).anonymous_bytes;
  int64_t fallen = total ? census->program.anonymous_bytes + census->recorder.anonymous_bytes - total : 0;
  least -= MAX(fallen, 0);
  return MAX(MIN(MAX((int64_t)member->outside_anonymous_bytes, least), most), 0);
}

/* Returns the program's RSS, or zero if it has gone. */
static struct memory_figures measure_outside(struct member *member) {
  struct census census = {.member = member};
  if (!read_table(member)) return (struct memory_figures){0};
  uint64_t moves_ended_bytes = member->summary.moves_ended_bytes;
  struct residence before = count_mapped_blocks(member);
  take_census(&census);
  if (!read_table(member)) return (struct memory_figures){0};
  struct residence after = count_mapped_blocks(member);
  struct table_summary latest;
  if (!read_summary(member, &latest)) return (struct memory_figures){0};
  member->recorders_own = census.recorder;
  member->outside_anonymous_bytes =
      settle_outside(&census, before.bytes, after.bytes, latest.moves_begun_bytes - moves_ended_bytes);
  uint64_t time_ns = member_time_ns(member),
           outside_bytes = member->outside_anonymous_bytes + census.program.file_bytes;
  if (outside_bytes != member->outside_bytes)
    add_note(member, OUTSIDE_NOTE, (uint64_t[]){time_ns, outside_bytes}, 2);
  member->outside_bytes = outside_bytes;
  if (member->header->flags & FORKED) {
    uint64_t mallocs = census.heaps.shared_bytes + after.shared_bytes;
    add_note(member, SHARED_NOTE,
             (uint64_t[]){time_ns, mallocs, census.shared_bytes - MIN(census.shared_bytes, mallocs)}, 3);
  }
  return census.program;
}
