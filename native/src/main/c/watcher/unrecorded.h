/* Finds the programs of the family that never ask for a file: those that are static or set-user-ID,
 * or were started without the recorder's variables. */
#pragma once
#include "member.h"

#include <dirent.h>

/* How long a program may take to load before it counts as unrecorded. */
#define LOADING_NS (5 * SECOND)
enum { FORKED_WITHOUT_EXEC = 0x40 }; /* The kernel's PF_FORKNOEXEC. */

/* A process that has become another program, which has not been heard of yet. */
static struct awaited {
  struct awaited *next;
  pid_t pid;
  uint32_t next_name_index;
  uint64_t since_ns;
  bool is_decided;
  char program[48];
} * awaited;

static struct awaited **find_awaited(pid_t pid) {
  struct awaited **link = &awaited;
  while (*link && (*link)->pid != pid) link = &(*link)->next;
  return link;
}

static void await_program(pid_t pid, const char *program) {
  struct awaited **link = find_awaited(pid);
  if (*link || !(*link = calloc(1, sizeof **link))) return;
  struct member *before = find_member(pid);
  uint32_t next_name_index = before ? before->header->name_index + !(before->header->flags & FORKED) : 1;
  **link = (struct awaited){.pid = pid, .next_name_index = next_name_index, .since_ns = now_ns()};
  snprintf((*link)->program, sizeof(*link)->program, "%.47s", program);
}

static void stop_awaiting(pid_t pid) {
  struct awaited **link = find_awaited(pid), *found = *link;
  if (found) *link = found->next;
  free(found);
}

static void await_if_executed(pid_t pid) {
  char stat[STAT_BYTES], *name = strchr(read_stat(pid, stat), '(');
  if (!name || !is_running(stat) || stat_field(stat, STAT_FLAGS) & FORKED_WITHOUT_EXEC) return;
  *strrchr(stat, ')') = 0;
  await_program(pid, name + 1);
}

/* For programs started in ways that the recorder does not see, such as posix_spawn. */
static void await_children(const struct member *parent) {
  int tasks_fd = open_in(parent->proc_fd, "task", O_RDONLY | O_DIRECTORY);
  DIR *tasks = fdopendir(tasks_fd);
  if (!tasks) return close_file(tasks_fd);
  for (struct dirent *task; (task = readdir(tasks));) {
    char path[NAME_MAX + 16], children[4096];
    snprintf(path, sizeof path, "%s/children", task->d_name);
    char *at = read_text(tasks_fd, path, children, sizeof children);
    for (pid_t child; (child = strtol(at, &at, 10)) > 0 && *at == ' ';)
      if (!find_member(child) && !*find_awaited(child)) await_if_executed(child);
  }
  closedir(tasks);
}

/* In another network namespace a program cannot reach us, and starts a watcher of its own. */
static bool has_file(const struct awaited *entry) {
  for (uint32_t index = entry->next_name_index; index <= entry->next_name_index + 1; index++) {
    char path[MAX_PATH_BYTES];
    struct header header;
    format_path(path, watcher.first_path, (struct file_name){entry->pid, index});
    int fd = open_recording(path, &header);
    close_file(fd);
    if (fd >= 0 && !(header.flags & FORKED) && header.zero_ns > watcher.family->zero_ns) return true;
  }
  return false;
}

/* Names those that have ended or taken too long. Returns whether any other is still awaited. */
static bool review_awaited(uint64_t patience_ns) {
  bool is_any_loading = false;
  for (struct awaited *entry = awaited, *next; entry; entry = next) {
    char stat[STAT_BYTES];
    bool has_ended = !is_running(read_stat(entry->pid, stat));
    if (!entry->is_decided && (has_ended || now_ns() - entry->since_ns > patience_ns)) {
      if (!has_file(entry)) name_unrecorded(watcher.family, entry->pid, entry->program);
      entry->is_decided = true;
    }
    is_any_loading |= !entry->is_decided;
    next = entry->next;
    if (has_ended) stop_awaiting(entry->pid);
  }
  return is_any_loading;
}
