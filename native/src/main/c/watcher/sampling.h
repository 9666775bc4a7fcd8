/* Decides when to look at a process, and keeps the totals in its header up to date. */
#pragma once
#include "host.h"
#include "outside.h"
#include "unrecorded.h"
#include "used_pages.h"

#define SAMPLE_INTERVAL_NS (10 * MILLISECOND)
#define SURVEY_INTERVAL_NS (250 * MILLISECOND)
#define IDLE_MEASURING_INTERVAL_NS SECOND

/* Looks at one process take at most a twentieth of a core, and those at a family a fifth. */
enum { REST_PER_WORK = 20, MEMBERS_AT_FULL_RATE = 4 };

static uint64_t cpu_time_ns(pid_t pid) {
  clockid_t clock;
  return clock_getcpuclockid(pid, &clock) ? 0 : clock_ns(clock);
}

static uint64_t less(uint64_t value, uint64_t part) { return value - MIN(value, part); }

/* The descriptors that were opened for one program read nothing after an exec. */
static bool has_gone(const struct member *member, const char *stat) {
  uint64_t entry;
  return member->header->flags & WATCHED ? !read_at(member->pages.pagemap_fd, &entry, sizeof entry, 0) : !is_running(stat);
}

static void note_rss(struct member *member, struct memory_figures rss) {
  if (!rss.anonymous_bytes || !memcmp(&rss, &member->rss, sizeof rss)) return;
  member->rss = rss;
  member->header->peak_rss_bytes = MAX(member->header->peak_rss_bytes, rss.anonymous_bytes + rss.file_bytes);
  add_note(member, RSS_NOTE, (uint64_t[]){member_time_ns(member), rss.anonymous_bytes, rss.file_bytes}, 3);
}

static struct memory_figures read_programs_rss(const struct member *member) {
  struct memory_figures all = read_rss(member), own = member->recorders_own;
  return (struct memory_figures){less(all.anonymous_bytes, own.anonymous_bytes), less(all.file_bytes, own.file_bytes)};
}

/* The kernel's high-water mark catches the peaks that fall between two samples. */
static void note_peak(struct member *member) {
  char status[4096], *line = strstr(read_text(member->proc_fd, "status", status, sizeof status), "VmHWM:");
  uint64_t bytes = line ? kibibytes_after(line, "VmHWM:") : 0;
  if (bytes <= member->high_water_bytes) return;
  member->high_water_bytes = bytes;
  bytes = less(bytes, member->recorders_own.anonymous_bytes + member->recorders_own.file_bytes);
  member->header->peak_rss_bytes = MAX(member->header->peak_rss_bytes, bytes);
}

/* The costly part of a sample. With no fault and no change of RSS, the mappings are as they were. */
static void look_closely(struct member *member, uint64_t faults, bool is_last) {
  uint64_t began_ns = member_time_ns(member);
  if (!(member->header->flags & WATCHED) || !read_table(member)) return;
  struct memory_figures rss = read_programs_rss(member);
  bool has_changed = faults != member->faults || memcmp(&rss, &member->rss, sizeof rss);
  look_at_blocks(member, began_ns);
  if (is_last || has_changed || began_ns - member->measured_ns > IDLE_MEASURING_INTERVAL_NS) {
    struct memory_figures counted = measure_outside(member);
    if (!rss.anonymous_bytes) note_rss(member, counted);
    member->faults = faults;
    member->measured_ns = began_ns;
  }
}

static uint64_t rest_ns(uint64_t work_ns) {
  return MAX(work_ns * REST_PER_WORK * (1 + watcher.member_count / MEMBERS_AT_FULL_RATE), SAMPLE_INTERVAL_NS);
}

/* Returns false if the program is no longer there. A last sample leaves nothing out. */
static bool sample(struct member *member, bool is_last) {
  char stat[STAT_BYTES];
  struct header *header = member->header;
  uint64_t start_ns = now_ns(), work_start_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID);
  if (has_gone(member, read_text(member->proc_fd, "stat", stat, sizeof stat))) return false;
  if (is_last || start_ns >= member->next_look_ns) {
    look_closely(member, stat_field(stat, STAT_FAULTS), is_last);
    uint64_t work_end_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID);
    member->next_look_ns = start_ns + rest_ns(work_end_ns - work_start_ns);
    work_start_ns = work_end_ns;
  }
  struct memory_figures rss = read_programs_rss(member);
  uint64_t cpu_ns = less(cpu_time_ns(member->pid), member->cpu_at_start_ns);
  if (has_gone(member, stat)) return false; /* The figures may be its successor's. */
  note_rss(member, rss);
  note_peak(member);
  header->cpu_ns = MAX(header->cpu_ns, cpu_ns);
  if (!LOAD(header->stop_cause)) header->end_ns = MAX(header->end_ns, start_ns - header->zero_ns);
  member->next_sample_ns = start_ns + rest_ns(clock_ns(CLOCK_THREAD_CPUTIME_ID) - work_start_ns);
  if (is_last || start_ns >= member->next_survey_ns) {
    survey_host(member);
    await_children(member);
    member->next_survey_ns = start_ns + SURVEY_INTERVAL_NS;
  }
  return true;
}
