/* Decides when to look at a process, and keeps the totals in its header up to date. */
#pragma once
#include "host.h"
#include "outside.h"
#include "unrecorded.h"
#include "used_pages.h"

#define SAMPLE_INTERVAL_NS (10 * MILLISECOND)
#define SURVEY_INTERVAL_NS (250 * MILLISECOND)
#define IDLE_CENSUS_INTERVAL_NS SECOND
#define LARGE_CHANGE_BYTES (UINT64_C(1) << 20)

/* A task rests for a multiple of what it last cost, and for longer in a large family. */
enum { REST_PER_WORK = 50, REST_AFTER_CHANGE = 16, REST_AT_PEAK = 3, MEMBERS_AT_FULL_RATE = 4 };

static uint64_t cpu_time_ns(pid_t pid) {
  clockid_t clock;
  return clock_getcpuclockid(pid, &clock) ? 0 : clock_ns(clock);
}

static uint64_t less(uint64_t value, uint64_t part) { return value - MIN(value, part); }

static uint64_t total_bytes(struct memory_figures rss) { return rss.anonymous_bytes + rss.file_bytes; }

/* The descriptors that were opened for one program read nothing after an exec. */
static bool has_gone(const struct member *member) {
  uint64_t entry;
  char stat[STAT_BYTES];
  if (member->header->flags & WATCHED) return !read_at(member->pages.pagemap_fd, &entry, sizeof entry, 0);
  return !is_running(read_text(member->proc_fd, "stat", stat, sizeof stat));
}

static void note_rss(struct member *member, struct memory_figures rss) {
  if (!rss.anonymous_bytes || !memcmp(&rss, &member->rss, sizeof rss)) return;
  member->rss = rss;
  member->header->peak_rss_bytes = MAX(member->header->peak_rss_bytes, total_bytes(rss));
  add_note(member, RSS_NOTE, (uint64_t[]){member_time_ns(member), rss.anonymous_bytes, rss.file_bytes}, 3);
}

static struct memory_figures read_programs_rss(const struct member *member) {
  struct memory_figures all = read_rss(member), own = member->recorders_own;
  return (struct memory_figures){less(all.anonymous_bytes, own.anonymous_bytes),
                                 less(all.file_bytes, own.file_bytes)};
}

static uint64_t read_high_water_bytes(const struct member *member) {
  char status[4096], *line = strstr(read_text(member->proc_fd, "status", status, sizeof status), "VmHWM:");
  return line ? kibibytes_after(line, "VmHWM:") : 0;
}

/* The kernel's high-water mark catches the peaks that fall between two samples. */
static void note_peak(struct member *member, uint64_t bytes) {
  if (bytes <= member->high_water_bytes) return;
  member->high_water_bytes = bytes;
  bytes = less(bytes, total_bytes(member->recorders_own));
  member->header->peak_rss_bytes = MAX(member->header->peak_rss_bytes, bytes);
}

static uint64_t rest_ns(const struct task *task, uint64_t rest_per_work) {
  return task->cost_ns * rest_per_work * (1 + watcher.member_count / MEMBERS_AT_FULL_RATE);
}

static bool is_rested(const struct task *task, uint64_t rest_per_work) {
  return now_ns() - task->began_ns >= rest_ns(task, rest_per_work);
}

static void run_task(struct member *member, struct task *task, void (*work)(struct member *)) {
  uint64_t cpu_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID);
  task->began_ns = now_ns();
  work(member);
  task->cost_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID) - cpu_ns;
}

/* Peaks are what a recording is asked about, so a process that nears a new one is measured sooner. */
static bool is_census_due(const struct member *member, uint64_t faults) {
  uint64_t rss = total_bytes(read_programs_rss(member)), before = member->census_rss_bytes;
  uint64_t change = MAX(rss, before) - MIN(rss, before), peak = member->header->peak_rss_bytes;
  if (change > MAX(peak / 32, LARGE_CHANGE_BYTES))
    return is_rested(&member->census, rss >= peak ? REST_AT_PEAK : REST_AFTER_CHANGE);
  bool is_idle = !change && faults == member->census_faults;
  return is_rested(&member->census, REST_PER_WORK) &&
         (!is_idle || now_ns() - member->census.began_ns > IDLE_CENSUS_INTERVAL_NS);
}

/* Once the main thread has ended, only the census can tell the RSS. */
static void count_memory(struct member *member) {
  struct memory_figures counted = measure_outside(member);
  member->census_rss_bytes = total_bytes(counted);
  if (!read_rss(member).anonymous_bytes) note_rss(member, counted);
}

static void note_totals(struct member *member) {
  struct header *header = member->header;
  uint64_t time_ns = member_time_ns(member), cpu_ns = less(cpu_time_ns(member->pid), member->cpu_at_start_ns);
  struct memory_figures rss = read_programs_rss(member);
  uint64_t high_water_bytes = read_high_water_bytes(member);
  if (has_gone(member)) return; /* The figures may be its successor's. */
  note_rss(member, rss);
  note_peak(member, high_water_bytes);
  header->cpu_ns = MAX(header->cpu_ns, cpu_ns);
  if (!LOAD(header->stop_cause)) header->end_ns = MAX(header->end_ns, time_ns);
}

static void survey(struct member *member) {
  survey_host(member);
  await_children(member);
}

/* Returns false if the program is no longer there. A last sample leaves nothing out. */
static bool sample(struct member *member, bool is_last) {
  if (has_gone(member)) return false;
  if (member->header->flags & WATCHED) {
    char stat[STAT_BYTES];
    uint64_t faults = stat_field(read_text(member->proc_fd, "stat", stat, sizeof stat), STAT_FAULTS);
    if (is_last || is_census_due(member, faults))
      member->census_faults = faults, run_task(member, &member->census, count_memory);
    if (is_last || is_rested(&member->look, REST_PER_WORK)) run_task(member, &member->look, look_at_blocks);
  }
  run_task(member, &member->totals, note_totals);
  if (is_last ||
      (now_ns() - member->survey.began_ns > SURVEY_INTERVAL_NS && is_rested(&member->survey, REST_PER_WORK)))
    run_task(member, &member->survey, survey);
  member->next_sample_ns =
      member->totals.began_ns + MAX(rest_ns(&member->totals, REST_PER_WORK), SAMPLE_INTERVAL_NS);
  return true;
}
