/* The process's side of the talk with the watcher. Without one, it makes do with its own rights. */
#pragma once
#include "../recording/messages.h"
#include "descriptors.h"
#include "own_watcher.h"

enum { PATIENCE_SECONDS = 10 };

static uint64_t family_secret;
static uid_t first_uid;

static const char *watcher_name(void) {
  return *settings.watcher_name ? settings.watcher_name : settings.first_path;
}

/* The watcher is shown all our memory, so it must be root's or our own user's. */
static int connect_to_watcher(void) {
  struct sockaddr_un address;
  struct ucred peer;
  struct timeval patience = {PATIENCE_SECONDS, 0};
  socklen_t length = watcher_address(watcher_name(), &address);
  int fd = keep(&connection, open_socket());
  if (fd < 0) return fd;
  syscall(SYS_setsockopt, fd, SOL_SOCKET, SO_RCVTIMEO, &patience, sizeof patience);
  syscall(SYS_setsockopt, fd, SOL_SOCKET, SO_SNDTIMEO, &patience, sizeof patience);
  syscall(SYS_setsockopt, fd, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int));
  if (!syscall(SYS_connect, fd, &address, length) &&
      !syscall(SYS_getsockopt, fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}) &&
      (!peer.uid || peer.uid == first_uid))
    return fd;
  drop(&connection);
  return -1;
}

static bool send_request(int fd, enum request_kind kind, const char *program,
                         const struct passed_fds *passed) {
  struct request request = {.kind = kind,
                            .secret = family_secret,
                            .duration_ns = settings.duration_ns,
                            .table_address = (uintptr_t)table,
                            .logs_address = (uintptr_t)process,
                            .header = blank_header};
  const char *slash = strrchr(program, '/');
  strncpy(request.program, slash ? slash + 1 : program, sizeof request.program - 1);
  return fd >= 0 && send_message(fd, &request, sizeof request, passed);
}

/* Returns false if no watcher answers. `passed` holds what goes with the request, then the answer. */
static bool ask_watcher(enum request_kind kind, struct passed_fds *passed, struct answer *answer) {
  int fd = kept_fd(&connection);
  if (fd < 0) fd = connect_to_watcher();
  bool is_sent = send_request(fd, kind, program_name(), passed);
  close_passed(passed);
  if (is_sent && receive_message(fd, answer, sizeof *answer, passed, NULL))
    return family_secret = answer->secret, true;
  drop(&connection);
  return false;
}

/* One thread asks at a time. It must have its signals blocked. */
static void begin_asking(void) {
  while (!SWAP_IF(process->is_asking, false, true)) nap();
}

static void end_asking(void) { STORE(process->is_asking, false); }

static int reopen_own_file(void) {
  char path[MAX_PATH_BYTES];
  struct passed_fds files = {0};
  struct answer answer;
  format_path(path, settings.first_path, (struct file_name){blank_header.pid, blank_header.name_index});
  int fd = open_file(path, O_RDWR | O_NONBLOCK), cause = fd < 0 ? errno : ESTALE;
  if (is_same_file(&own_file, fd)) return keep(&own_file, fd);
  close_file(fd);
  if (ask_watcher(REOPEN, &files, &answer) && files.count) {
    close_file(files.fds[FAMILY_FILE_FD]);
    return keep(&own_file, files.fds[OWN_FILE_FD]);
  }
  errno = cause;
  return -1;
}

static int own_file_fd(void) {
  int fd = kept_fd(&own_file);
  if (fd >= 0) return fd;
  begin_asking();
  if ((fd = kept_fd(&own_file)) < 0) fd = reopen_own_file();
  end_asking();
  return fd;
}

static struct passed_fds open_memory_files(void) {
  struct passed_fds opened = {0};
  int proc_fd = open_file("/proc/self", O_RDONLY | O_DIRECTORY);
  while (opened.count < MAX_PASSED_FDS &&
         (opened.fds[opened.count] = open_in(proc_fd, MEMORY_FILES[opened.count], O_RDONLY)) >= 0)
    opened.count++;
  close_file(proc_fd);
  return opened;
}

/* The watcher leaves when a limit is reached, and the first file then says so. */
static bool has_family_ended(void) {
  if (family) return LOAD(family->family_stop_cause);
  struct header first;
  int fd = open_recording(settings.first_path, &first);
  close_file(fd);
  return fd < 0 ? *settings.watcher_name != 0 : first.family_stop_cause != 0;
}

static uint32_t create_files_alone(struct passed_fds *files) {
  char stat[STAT_BYTES];
  blank_header.pid = getpid();
  blank_header.process_start_ticks =
      stat_field(read_text(AT_FDCWD, "/proc/self/stat", stat, sizeof stat), STAT_START);
  int fd = create_recording(settings.first_path, &blank_header);
  if (fd < 0) {
    if (family) name_unrecorded(family, getpid(), program_name());
    return errno;
  }
  *files =
      (struct passed_fds){2, {[OWN_FILE_FD] = fd, [FAMILY_FILE_FD] = open_family(settings.first_path, fd)}};
  return 0;
}

/* Gets this process's file and the family's. Returns zero, or why there are none. */
static uint32_t obtain_files(struct passed_fds *files, bool may_start_watcher) {
  struct answer answer;
  struct kept_file parents_connection = connection;
  if (connect_to_watcher() < 0 && may_start_watcher && !has_family_ended()) start_own_watcher(watcher_name());
  *files = open_memory_files();
  bool is_answered = ask_watcher(BEGIN, files, &answer);
  drop(&parents_connection);
  return is_answered ? answer.refusal : has_family_ended() ? DURATION_REACHED : create_files_alone(files);
}
