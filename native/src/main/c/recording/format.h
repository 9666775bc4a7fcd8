/* The layout of a recording. docs/recording-format.md describes it. */
#pragma once
#include "system.h"

#define MAGIC "\211ASREC\r\n"
enum { VERSION = 2, SEGMENT_MAGIC = 0x4d474553, MAX_SEGMENT_BYTES = 256 << 10 };

enum header_flag { FORKED = 1, OWN_ALLOCATOR = 2, ENDED = 4, WATCHED = 8 };

/* Why a recording stopped while its process went on. Lower numbers are values of errno. */
enum stop_cause { DURATION_REACHED = 1000, SIZE_REACHED, DEFAULT_SIZE_REACHED };

/* FILE has the index 0, FILE.PID has 1, and FILE.PID.N has N. */
struct file_name {
  uint32_t pid, index;
};

struct header {
  char magic[8];
  uint32_t version, header_bytes, pid, cores, flags, stop_cause;
  uint64_t break_start, file_bytes, process_start_ticks;

  uint64_t zero_ns; /* The monotonic clock's value from which all other times count. */
  uint64_t end_ns, peak_rss_bytes, cpu_ns;
  uint64_t looked_ns; /* When the watcher began its last finished look at the large blocks. */
  uint32_t name_index, parent_pid;

  /* Whose heap a forked process began with, and how far that file had come. */
  struct file_name forked_from;
  uint64_t fork_ns, first_sequence;
  uint32_t forking_log, lost_calls;

  char architecture[16], huge_pages[8];
  uint32_t page_bytes, affinity_cores, quota_millicores, busy_percent, page_fault_ns, system_call_ns;

  /* The first file speaks for its whole family. */
  uint64_t family_bytes, family_limit_bytes;
  uint32_t family_limit_cause, family_stop_cause, unrecorded_count, unrecorded_bytes;
  char unrecorded[296];

  char strings[3584];
};
_Static_assert(sizeof(struct header) == 4096, "the header fills the smallest page");

enum { NO_LOG = UINT32_MAX };
enum segment_kind { CALLS, NOTES };

struct segment {
  uint32_t magic, bytes, log, kind;
  uint64_t sequence_floor;
};

enum kind {
  MALLOC = 1,
  CALLOC,
  MEMALIGN,
  RESIZING,
  REALLOC,
  FREE,
  TRIM,
  MALLOPT,
  EXIT,
  WITHDRAWN = 11,
  FOLLOW,
  LATE_FREE
};
enum { HAS_ARGUMENT = 0x10, HAS_SIZE = 0x20, HAS_ADDRESS = 0x40, HAS_SITE = 0x80 };
enum { MAX_VARINT_BYTES = 10, MAX_RECORD_BYTES = 2 + 6 * MAX_VARINT_BYTES };

enum note_type { PAGES_NOTE = 1, RSS_NOTE, OUTSIDE_NOTE, SHARED_NOTE, MODULE_NOTE = 32, SITE_NOTE };

static FAST_PATH uint8_t *put_varint(uint8_t *at, uint64_t value) {
  for (; value >= 0x80; value >>= 7) *at++ = value | 0x80;
  *at = value;
  return at + 1;
}

/* A duration's four leading bits and its scale, in a byte that can be filled in afterwards. */
static FAST_PATH uint8_t duration_code(uint64_t start_ns, uint64_t end_ns) {
  uint64_t duration_ns = end_ns > start_ns ? end_ns - start_ns : 0;
  int scale = 60 - __builtin_clzll(duration_ns | 8);
  return MIN((scale << 3) + (duration_ns >> scale), UINT8_MAX);
}

/* Lists a program that ran and left no recording. The first few are named, and all are counted. */
static void name_unrecorded(struct header *family, pid_t pid, const char *program) {
  char entry[64];
  uint32_t bytes = snprintf(entry, sizeof entry, "%d %.40s", pid, program) + 1;
  uint64_t at = FETCH_ADD(family->unrecorded_bytes, bytes);
  if (at + bytes < sizeof family->unrecorded) memcpy(family->unrecorded + at, entry, bytes);
  FETCH_ADD(family->unrecorded_count, 1);
}
