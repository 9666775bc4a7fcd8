/* Begins and ends a process's recording. */
#pragma once
#include "../recording/pages.h"
#include "log.h"
#include "stacks.h"

#include <dlfcn.h>

enum { WIPE_ON_FORK = 18 }; /* MADV_WIPEONFORK, which older headers lack. */

static void load(void);

/* The tables of stacks follow the logs, so that they too are wiped at a fork and not taken for the program's. */
static size_t process_bytes(void) { return sizeof *process + (settings.keeps_stacks ? sizeof *code : 0); }

static bool is_recording(void) { return process && LOAD(process->phase) == RECORDING; }

static void note_own_allocator(void) {
  if (!(FETCH_OR(process->header->flags, OWN_ALLOCATOR) & OWN_ALLOCATOR))
    warn(*initial_arguments(), "brings its own allocator, whose calls are not recorded");
}

/* A parent that was itself forked and has made no call passes its own past on. */
static void describe_fork(void) {
  bool has_own_past = !(blank_header.flags & FORKED) || sequence.next != blank_header.first_sequence;
  blank_header.parent_pid = blank_header.pid;
  blank_header.flags = FORKED;
  table->summary.rules.has_forked = true;
  table->summary.moves_ended_bytes = table->summary.moves_begun_bytes;
  if (!has_own_past) return;
  bool has_log = self.log && self.generation == generation - 1;
  blank_header.forking_log = has_log ? (uint32_t)(self.log - process->logs) : self.is_main ? 0 : NO_LOG;
  blank_header.forked_from = (struct file_name){blank_header.pid, blank_header.name_index};
  blank_header.first_sequence = sequence.next;
  blank_header.fork_ns = now_ns() - blank_header.zero_ns;
}

static void open_pagemap(void) {
  uint64_t entry = 0; /* On a page that this process has just written, and so owns. */
  int fd = keep(&pagemap, open_file("/proc/self/pagemap", O_RDONLY));
  if (read_at(fd, &entry, sizeof entry, (uintptr_t)&entry / getpagesize() * sizeof entry))
    table->summary.rules.tells_own_pages = entry & ENTRY_OWN;
}

static bool map_headers(struct passed_fds *files) {
  if (!family) family = map_part(files->fds[FAMILY_FILE_FD], 0, sizeof *family);
  close_file(files->fds[FAMILY_FILE_FD]);
  process->header = map_part(keep(&own_file, files->fds[OWN_FILE_FD]), 0, sizeof *process->header);
  if (!family || !process->header) return false;
  madvise(process->header, sizeof *process->header, MADV_DONTFORK);
  blank_header.pid = process->header->pid;
  blank_header.name_index = process->header->name_index;
  return true;
}

static enum phase begin_file(void) {
  static bool has_lost_calls; /* Then a child's heap cannot be told from its parent's file. */
  bool is_forked = generation++;
  drop(&own_file);
  drop(&pagemap);
  if (is_forked && (!is_glibcs || is_over)) return drop(&connection), STOPPED;
  if (is_forked) describe_fork();
  else blank_header.parent_pid = getppid();
  if (has_lost_calls) blank_header.forked_from = (struct file_name){0};
  process->pid = getpid();
  self.is_main = syscall(SYS_gettid) == process->pid;
  open_pagemap();
  struct passed_fds files;
  uint32_t refusal = obtain_files(&files, !is_forked && is_glibcs);
  is_over = refusal >= DURATION_REACHED;
  if (refusal || !map_headers(&files)) {
    if (!is_forked && !is_over) warn(settings.first_path, "cannot be written, so nothing is recorded");
    has_lost_calls = true;
    drop(&pagemap);
    drop(&connection);
    return STOPPED;
  }
  if (!is_glibcs) note_own_allocator();
  return is_glibcs ? RECORDING : STOPPED;
}

/* Returns whether calls are to be recorded. */
static bool start(void) {
  if (!real.free) load();
  if (!process) return false;
  if (SWAP_IF(process->phase, UNSTARTED, STARTING)) STORE(process->phase, begin_file());
  while (LOAD(process->phase) == STARTING) nap();
  if (is_recording() && LOAD(process->header->stop_cause)) let_go_of_file();
  return is_recording();
}

/* For callers that are no call to malloc. */
static bool start_undisturbed(void) {
  struct undisturbed before = begin_undisturbed();
  self.is_starting = true;
  bool is_started = start();
  self.is_starting = false;
  end_undisturbed(before);
  return is_started;
}

/* Later calls are still recorded. A vfork child, which shares our memory, ends only itself. */
__attribute__((destructor)) static void on_program_end(void) {
  if (!process || !process->header || process->pid != getpid()) return;
  struct undisturbed before = begin_undisturbed();
  struct header *header = process->header;
  if (is_recording() && !LOAD(header->stop_cause)) {
    struct answer answer;
    uint64_t end_ns = elapsed_ns();
    begin_asking();
    if (!ask_watcher(LAST_LOOK, &(struct passed_fds){0}, &answer))
      header->cpu_ns = clock_ns(CLOCK_PROCESS_CPUTIME_ID);
    end_asking();
    header->end_ns = end_ns;
  }
  FETCH_OR(header->flags, ENDED);
  end_undisturbed(before);
}

static void before_fork(void) { table->summary.rules.has_forked = true; }

/* daemon(3) ends the parent by a way that cannot be interposed. */
static void after_fork_in_parent(void) {
  if (self.is_daemonising) on_program_end();
}

/* The file is begun at once, while the child still has its parent's rights. */
static void after_fork_in_child(void) {
  int saved_errno = errno;
  madvise(process, process_bytes(), MADV_DONTNEED); /* Kernels before 4.14 have not wiped it. */
  errno = saved_errno;
  start_undisturbed();
}

/* The flags keep the kernel from merging it with a mapping of the program's. */
static void *map_state(size_t bytes) {
  void *state = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (state == MAP_FAILED) return NULL;
  madvise(state, bytes, MADV_NOHUGEPAGE);
  madvise(state, bytes, MADV_DONTDUMP);
  return state;
}

static void prepare_process(void) {
  read_host();
  calibrate_clock();
  first_uid = geteuid();
  blank_header.zero_ns = now_ns();
  if (!(table = map_state(sizeof *table)) || !(process = map_state(process_bytes()))) return;
  if (settings.keeps_stacks) code = (struct code_tables *)(process + 1);
  table->summary.rules.has_huge_pages =
      settings.asks_for_huge_pages || !strcmp(blank_header.huge_pages, "always");
  madvise(process, process_bytes(), WIPE_ON_FORK);
  pthread_atfork(before_fork, after_fork_in_parent, after_fork_in_child);
  at_quick_exit(on_program_end);
}
