/* The watcher's state: the family, and each recorded process in it. */
#pragma once
#include "../recording/pages.h"
#include "../recording/stream.h"

/* The pages already noted for the block in one slot of the process's table. */
struct known_pages {
  uint64_t name, size, unknown_pages;
  uint8_t *bits;
};

struct memory_figures {
  uint64_t anonymous_bytes, file_bytes;
};

struct cpu_ticks {
  uint64_t busy, total;
};

/* Something that is done for a process again and again: its last start, and the CPU time it took. */
struct task {
  uint64_t began_ns, cost_ns;
};

struct member {
  struct member *next;
  pid_t pid;
  int proc_fd, maps_fd, file_fd;
  ino_t file_inode;
  struct header *header;
  struct stream notes;
  struct page_source pages;
  uintptr_t table_address, logs_address;

  /* Copies of the process's table, and what has been noted of its blocks. */
  struct table_summary summary;
  struct large_block *slots;
  struct known_pages *known;
  size_t slot_count;

  struct memory_figures rss, recorders_own;
  uint64_t outside_anonymous_bytes, outside_bytes, high_water_bytes, cpu_at_start_ns;
  struct cpu_ticks host_at_start;

  struct task totals, census, look, survey;
  uint64_t next_sample_ns, census_rss_bytes, census_faults;
};

static struct {
  const char *first_path;
  uint64_t secret, deadline_ns;
  struct member *members;
  int member_count, family_fd;
  struct header *family;
} watcher;

static struct member *find_member(pid_t pid) {
  struct member *member = watcher.members;
  while (member && member->pid != pid) member = member->next;
  return member;
}

static uint64_t member_time_ns(const struct member *member) { return now_ns() - member->header->zero_ns; }

static void add_note(struct member *member, enum note_type type, const uint64_t *numbers, size_t count) {
  struct stream *notes = &member->notes;
  struct segment start = {.kind = NOTES};
  if ((size_t)(notes->end - notes->cursor) >= note_bytes(count) ||
      add_segment(notes, start, note_bytes(count), member->file_fd, member->header, watcher.family))
    put_note(notes, type, numbers, count);
}

static int open_proc(pid_t pid) {
  char path[32];
  snprintf(path, sizeof path, "/proc/%d", pid);
  return open_file(path, O_RDONLY | O_DIRECTORY);
}

enum { STAT_BYTES = 1024 };

static char *read_stat(pid_t pid, char stat[STAT_BYTES]) {
  char path[32];
  snprintf(path, sizeof path, "/proc/%d/stat", pid);
  return read_text(AT_FDCWD, path, stat, STAT_BYTES);
}

/* A process whose main thread has ended shows no size, though its other threads run. */
static bool is_running(const char *stat) {
  return stat_field(stat, STAT_SIZE) || stat_field(stat, STAT_THREADS) > 1;
}

static bool read_summary(const struct member *member, struct table_summary *summary) {
  return read_at(member->pages.memory_fd, summary, sizeof *summary, member->table_address) &&
         summary->levels <= MAX_LEVELS;
}

static uintptr_t slot_address(const struct member *member, size_t slot) {
  return member->table_address + offsetof(struct block_table, slots) + slot * sizeof(struct large_block);
}

/* Renews the copies; false if the process has gone. */
static bool read_table(struct member *member) {
  if (!read_summary(member, &member->summary)) return false;
  member->pages.rules = member->summary.rules;
  size_t count = SLOTS_BELOW(member->summary.levels), old_count = member->slot_count;
  if (count > old_count) {
    struct large_block *slots = realloc(member->slots, count * sizeof *slots);
    if (slots) member->slots = slots;
    struct known_pages *known = slots ? realloc(member->known, count * sizeof *known) : NULL;
    if (!known) return false;
    memset(known + old_count, 0, (count - old_count) * sizeof *known);
    member->known = known;
    member->slot_count = count;
  }
  return read_at(member->pages.memory_fd, member->slots, member->slot_count * sizeof *member->slots,
                 slot_address(member, 0));
}

/* The table changes while it is read, so a slot may hold anything. */
static bool holds_block(const struct large_block *slot, enum block_flag flag) {
  return slot->address > TAKEN_SLOT && slot->flags & flag && (slot->address | slot->size) >> 48 == 0;
}
