/* What the machine offers a process, how busy it is, and what its kernel's work costs. */
#pragma once
#include "member.h"

#include <sched.h>

enum { COST_ROUNDS = 5, COST_PAGES = 64, COST_CALLS = 16, MAX_CORES = 8192 };

/* The first write to a page, and its share of giving the pages back. */
static uint64_t time_page_fault(char *area) {
  size_t page = getpagesize();
  uint64_t start_ns = now_ns();
  for (int i = 0; i < COST_PAGES; i++) ((volatile char *)area)[i * page] = 1;
  madvise(area, COST_PAGES * page, MADV_DONTNEED);
  return (now_ns() - start_ns) / COST_PAGES;
}

/* A call that changes the address space, with no page in it. */
static uint64_t time_system_call(void) {
  size_t bytes = COST_PAGES * getpagesize();
  uint64_t start_ns = now_ns();
  for (int i = 0; i < COST_CALLS; i += 2)
    munmap(mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), bytes);
  return (now_ns() - start_ns) / COST_CALLS;
}

/* Measures once, and takes the fastest round: the others were interrupted or met cold caches. */
static void fill_in_costs(struct header *header) {
  static uint32_t page_fault_ns, system_call_ns;
  size_t bytes = COST_PAGES * getpagesize();
  char *area = page_fault_ns ? MAP_FAILED
                             : mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area != MAP_FAILED) {
    madvise(area, bytes, MADV_NOHUGEPAGE);
    page_fault_ns = system_call_ns = UINT32_MAX;
    for (int round = 0; round < COST_ROUNDS; round++) {
      uint64_t fault_ns = time_page_fault(area), call_ns = time_system_call();
      page_fault_ns = MIN(page_fault_ns, fault_ns);
      system_call_ns = MIN(system_call_ns, call_ns);
    }
    munmap(area, bytes);
  }
  header->page_fault_ns = page_fault_ns;
  header->system_call_ns = system_call_ns;
}

/* The first line of /proc/stat: user, nice, system, idle, iowait, irq, softirq and steal. */
static struct cpu_ticks read_cpu_ticks(void) {
  char line[256];
  struct cpu_ticks ticks = {0};
  char *at = strchr(read_text(AT_FDCWD, "/proc/stat", line, sizeof line), ' ');
  for (int column = 0; at && column < 8; column++) {
    uint64_t value = strtoull(at, &at, 10);
    ticks.total += value;
    ticks.busy += column == 3 || column == 4 ? 0 : value;
  }
  return ticks;
}

/* The kernel counts in ticks of 10 ms, so a very short run tells nothing. */
static uint32_t others_busy_percent(const struct member *member) {
  enum { FEWEST_TICKS = 10 };
  struct cpu_ticks now = read_cpu_ticks();
  int64_t total = now.total - member->host_at_start.total;
  int64_t others =
      now.busy - member->host_at_start.busy - member->header->cpu_ns * sysconf(_SC_CLK_TCK) / SECOND;
  return total < FEWEST_TICKS ? 0 : MIN(MAX(others, 0) * 100 / total, 100);
}

static uint64_t read_group_number(const char *root, const char *group, const char *file, int field) {
  char path[PATH_MAX], text[64];
  snprintf(path, sizeof path, "%s%s/%s", root, group, file);
  return field_of(read_text(AT_FDCWD, path, text, sizeof text), field);
}

/* The tightest quota from this control group up. In a container only the root may be visible. */
static uint32_t tightest_quota(char *group, bool is_version_2) {
  const char *root = is_version_2 ? "/sys/fs/cgroup" : "/sys/fs/cgroup/cpu";
  uint32_t tightest = 0;
  for (char *end = group + strlen(group); end; end = strrchr(group, '/')) {
    *end = 0;
    int64_t quota = read_group_number(root, group, is_version_2 ? "cpu.max" : "cpu.cfs_quota_us", 0);
    if (quota <= 0) continue;
    int64_t period =
        read_group_number(root, group, is_version_2 ? "cpu.max" : "cpu.cfs_period_us", is_version_2);
    if (period > 0 && (!tightest || quota * 1000 / period < tightest)) tightest = quota * 1000 / period;
  }
  return tightest;
}

/* Lines of /proc/PID/cgroup read "ID:CONTROLLERS:GROUP", with no controllers in version 2. */
static uint32_t quota_millicores(const struct member *member) {
  char text[4096], *rest = read_text(member->proc_fd, "cgroup", text, sizeof text);
  uint32_t quota = 0;
  for (char *line; !quota && (line = strsep(&rest, "\n"));) {
    strsep(&line, ":");
    char *controllers = strsep(&line, ":");
    for (char *name; line && (name = strsep(&controllers, ","));)
      if (!*name || !strcmp(name, "cpu")) quota = tightest_quota(line, !*name);
  }
  return quota;
}

/* Repeated, since these can change while the process runs. */
static void survey_host(struct member *member) {
  struct header *header = member->header;
  cpu_set_t allowed[MAX_CORES / CPU_SETSIZE];
  if (sched_getaffinity(member->pid, sizeof allowed, allowed)) return;
  /* A program that pins its main thread still has the other cores for the rest. */
  header->affinity_cores = MAX(header->affinity_cores, (uint32_t)CPU_COUNT_S(sizeof allowed, allowed));
  header->quota_millicores = quota_millicores(member);
  header->busy_percent = others_busy_percent(member);
  fill_in_costs(header);
}
