/* What a recorded process and the watcher say to each other, over a Unix socket that has no file, so
 * that it is still in reach after a chroot or a change of user. */
#pragma once
#include "format.h"

#include <sys/socket.h>
#include <sys/un.h>

enum request_kind {
  BEGIN,       /* Brings the process's own view of its memory, and is answered with its files. */
  REOPEN,      /* The program has closed the recording's descriptor. */
  LAST_LOOK,   /* The process is about to end. */
  EXECUTING,   /* A process is about to become another program, which may never be heard of. */
  EXEC_FAILED, /* It did not, after all. */
};

enum { PAGEMAP_FD, MEMORY_FD, MAPS_FD, MAX_PASSED_FDS };
enum { OWN_FILE_FD, FAMILY_FILE_FD };
static const char *const MEMORY_FILES[MAX_PASSED_FDS] = {"pagemap", "mem", "smaps"};

struct request {
  uint32_t kind;
  uint64_t secret; /* Shows that the process was forked from one that the watcher accepted. */
  uint64_t duration_ns;
  uintptr_t table_address, logs_address;
  char program[48];
  struct header header;
};

struct answer {
  uint32_t refusal; /* Zero, or a stop cause. */
  uint64_t secret;
};

struct passed_fds {
  int count, fds[MAX_PASSED_FDS];
};

union fd_control {
  struct cmsghdr header;
  char bytes[CMSG_SPACE(MAX_PASSED_FDS * sizeof(int))];
};

static socklen_t watcher_address(const char *name, struct sockaddr_un *address) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325); /* FNV-1a, since a name may be a long path. */
  for (; *name; name++) hash = (hash ^ (uint8_t)*name) * UINT64_C(0x100000001b3);
  *address = (struct sockaddr_un){.sun_family = AF_UNIX};
  int length = snprintf(address->sun_path + 1, 64, "arenasim-%d-%llx", VERSION, (unsigned long long)hash);
  return offsetof(struct sockaddr_un, sun_path) + 1 + length;
}

static int open_socket(void) { return syscall(SYS_socket, AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0); }

static int listen_as(const char *name) {
  struct sockaddr_un address;
  socklen_t length = watcher_address(name, &address);
  int fd = open_socket();
  if (!syscall(SYS_bind, fd, &address, length) && !syscall(SYS_listen, fd, SOMAXCONN)) return fd;
  close_file(fd);
  return -1;
}

static bool send_message(int fd, const void *message, size_t bytes, const struct passed_fds *passed) {
  union fd_control control = {0};
  struct iovec content = {(void *)message, bytes};
  struct msghdr envelope = {.msg_iov = &content, .msg_iovlen = 1};
  if (passed->count) {
    size_t fd_bytes = passed->count * sizeof(int);
    control.header =
        (struct cmsghdr){.cmsg_len = CMSG_LEN(fd_bytes), .cmsg_level = SOL_SOCKET, .cmsg_type = SCM_RIGHTS};
    memcpy(control.bytes + CMSG_LEN(0), passed->fds, fd_bytes);
    envelope.msg_control = &control;
    envelope.msg_controllen = CMSG_SPACE(fd_bytes);
  }
  return syscall(SYS_sendmsg, fd, &envelope, MSG_NOSIGNAL | MSG_DONTWAIT) == (long)bytes;
}

/* `sender` is filled in on a socket that has SO_PASSCRED set. */
static bool receive_message(int fd, void *message, size_t bytes, struct passed_fds *passed,
                            struct ucred *sender) {
  union {
    struct cmsghdr header;
    char bytes[sizeof(union fd_control) + CMSG_SPACE(sizeof *sender)];
  } control;
  struct iovec content = {message, bytes};
  struct msghdr envelope = {
      .msg_iov = &content, .msg_iovlen = 1, .msg_control = &control, .msg_controllen = sizeof control};
  long received;
  do received = syscall(SYS_recvmsg, fd, &envelope, MSG_CMSG_CLOEXEC);
  while (received < 0 && errno == EINTR);
  *passed = (struct passed_fds){0, {-1, -1, -1}};
  for (struct cmsghdr *part = received < 0 ? NULL : CMSG_FIRSTHDR(&envelope); part;
       part = CMSG_NXTHDR(&envelope, part)) {
    if (part->cmsg_type == SCM_CREDENTIALS && sender) memcpy(sender, CMSG_DATA(part), sizeof *sender);
    for (size_t at = 0; part->cmsg_type == SCM_RIGHTS && CMSG_LEN(at) < part->cmsg_len; at += sizeof(int)) {
      int passed_fd;
      memcpy(&passed_fd, CMSG_DATA(part) + at, sizeof passed_fd);
      if (passed->count < MAX_PASSED_FDS) passed->fds[passed->count++] = passed_fd;
      else close_file(passed_fd);
    }
  }
  return received == (long)bytes;
}

static void close_passed(struct passed_fds *passed) {
  while (passed->count) close_file(passed->fds[--passed->count]);
}
