/* Admits processes to the family, answers them, and lets them go. */
#pragma once
#include "../recording/messages.h"
#include "sampling.h"

static void release_member(struct member *member) {
  struct member **link = &watcher.members;
  while (*link != member) link = &(*link)->next;
  *link = member->next;
  watcher.member_count--;
  close_stream(&member->notes);
  munmap(member->header, sizeof *member->header);
  int fds[] = {member->proc_fd, member->maps_fd, member->file_fd, member->pages.pagemap_fd,
               member->pages.memory_fd};
  for (size_t i = 0; i < LENGTH(fds); i++) close_file(fds[i]);
  for (size_t slot = 0; slot < member->slot_count; slot++) free(member->known[slot].bits);
  free(member->known);
  free(member->slots);
  free(member);
}

/* Its program has gone. If the process has not, or had said that it would exec, that was the end. */
static void end_member(struct member *member) {
  char stat[STAT_BYTES];
  if (stat_field(read_text(member->proc_fd, "stat", stat, sizeof stat), STAT_SIZE))
    await_if_executed(member->pid);
  if (*find_awaited(member->pid)) FETCH_OR(member->header->flags, ENDED);
  release_member(member);
}

/* Anyone can reach the socket. Another user must be a process of the family, or descend from one. */
static bool is_admitted(struct ucred sender, uint64_t secret) {
  if (sender.uid == geteuid() || secret == watcher.secret) return true;
  char stat[STAT_BYTES];
  for (pid_t pid = sender.pid; pid > 0; pid = stat_field(read_stat(pid, stat), STAT_PARENT))
    if (pid == sender.pid ? find_member(pid) || *find_awaited(pid) : pid > 1 && find_member(pid)) return true;
  return false;
}

/* A process that has changed its user may be unable to open these, and we may lack the right to
 * trace it, so both sides try. */
static int open_memory_file(int proc_fd, const struct passed_fds *passed, int which) {
  int fd = open_in(proc_fd, MEMORY_FILES[which], O_RDONLY);
  return fd >= 0 ? fd : fcntl(passed->fds[which], F_DUPFD_CLOEXEC, 0);
}

static bool join_family(int file_fd, const struct request *request) {
  if (watcher.family) return true;
  watcher.family_fd = open_family(watcher.first_path, file_fd);
  watcher.family = map_part(watcher.family_fd, 0, sizeof *watcher.family);
  watcher.deadline_ns = request->duration_ns ? now_ns() + request->duration_ns : 0;
  return watcher.family;
}

static void begin_watching(struct member *member, const struct request *request,
                           const struct passed_fds *passed) {
  struct stat file;
  member->file_inode = fstat(member->file_fd, &file) ? 0 : file.st_ino;
  member->proc_fd = open_proc(member->pid);
  member->maps_fd = open_memory_file(member->proc_fd, passed, MAPS_FD);
  member->pages.pagemap_fd = open_memory_file(member->proc_fd, passed, PAGEMAP_FD);
  member->pages.memory_fd = open_memory_file(member->proc_fd, passed, MEMORY_FD);
  member->table_address = request->table_address;
  member->logs_address = request->logs_address;
  member->cpu_at_start_ns = cpu_time_ns(member->pid);
  member->host_at_start = read_cpu_ticks();
  member->next_sample_ns = now_ns() + MILLISECOND;
  if (member->maps_fd >= 0 && member->pages.pagemap_fd >= 0 && read_summary(member, &member->summary))
    member->header->flags |= WATCHED;
  member->next = watcher.members;
  watcher.members = member;
  watcher.member_count++;
}

/* Creates the process's file, which so belongs to whoever began the recording. Returns a refusal. */
static uint32_t admit(pid_t pid, struct request *request, const struct passed_fds *passed) {
  char stat[STAT_BYTES];
  struct header *header = &request->header;
  if (find_member(pid)) release_member(find_member(pid));
  stop_awaiting(pid);
  if (watcher.family && !take_allowance(watcher.family, getpagesize()))
    return watcher.family->family_stop_cause;
  header->pid = pid;
  header->process_start_ticks = stat_field(read_stat(pid, stat), STAT_START);
  if (!(header->flags & FORKED)) header->parent_pid = stat_field(stat, STAT_PARENT);
  header->family_bytes = getpagesize();
  struct member *member = calloc(1, sizeof *member);
  int file_fd = member ? create_recording(watcher.first_path, header) : -1;
  if (file_fd < 0 || !join_family(file_fd, request) ||
      !(member->header = map_part(file_fd, 0, sizeof *header))) {
    uint32_t refusal = errno;
    if (watcher.family) name_unrecorded(watcher.family, pid, request->program);
    close_file(file_fd);
    free(member);
    return refusal;
  }
  member->pid = pid;
  member->file_fd = file_fd;
  begin_watching(member, request, passed);
  return 0;
}

static uint32_t act_on(pid_t pid, struct request *request, const struct passed_fds *passed) {
  struct member *member = find_member(pid);
  request->program[sizeof request->program - 1] = 0;
  if (request->kind == BEGIN) return admit(pid, request, passed);
  if (request->kind == EXEC_FAILED) stop_awaiting(pid);
  if (request->kind == EXECUTING && watcher.family) await_program(pid, request->program);
  if (request->kind == LAST_LOOK && member && !LOAD(member->header->stop_cause)) sample(member, true);
  return member ? 0 : ESRCH;
}

/* Serves one request; false if the connection is to be closed. */
static bool serve(int connection) {
  static struct request request;
  struct passed_fds passed, files = {0};
  struct ucred sender = {0};
  bool is_valid = receive_message(connection, &request, sizeof request, &passed, &sender) && sender.pid &&
                  is_admitted(sender, request.secret);
  struct answer answer = {is_valid ? act_on(sender.pid, &request, &passed) : 0, watcher.secret};
  close_passed(&passed);
  if (!is_valid || request.kind == EXECUTING || request.kind == EXEC_FAILED) return is_valid;
  if (!answer.refusal && request.kind != LAST_LOOK)
    files = (struct passed_fds){
        2, {[OWN_FILE_FD] = find_member(sender.pid)->file_fd, [FAMILY_FILE_FD] = watcher.family_fd}};
  return send_message(connection, &answer, sizeof answer, &files);
}

/* Ends every recording once one of the family's limits is reached. Returns that cause, or zero. */
static uint32_t enforce_limits(void) {
  if (!watcher.family) return 0;
  bool is_due = watcher.deadline_ns && now_ns() >= watcher.deadline_ns;
  if (!is_due && !LOAD(watcher.family->family_stop_cause)) return 0;
  for (struct member *member = watcher.members, *next; member; member = next) {
    next = member->next;
    if (!LOAD(member->header->stop_cause) && !sample(member, true)) end_member(member);
  }
  SWAP_IF(watcher.family->family_stop_cause, 0, DURATION_REACHED);
  while (watcher.members) {
    stop_recording(watcher.members->header, watcher.family->family_stop_cause);
    release_member(watcher.members);
  }
  return watcher.family->family_stop_cause;
}

/* Samples the process whose turn it is, if any, and returns when the next one is due. */
static uint64_t sample_next(void) {
  struct member *next = watcher.members;
  for (struct member *member = next; member; member = member->next)
    if (member->next_sample_ns < next->next_sample_ns) next = member;
  if (!next) return now_ns() + SAMPLE_INTERVAL_NS;
  if (now_ns() < next->next_sample_ns) return next->next_sample_ns;
  if (LOAD(next->header->stop_cause)) release_member(next);
  else if (!sample(next, false)) end_member(next);
  return 0;
}
