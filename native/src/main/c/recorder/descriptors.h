/* The library's three descriptors. Programs count on the low numbers being theirs, and daemons close
 * every descriptor and may then put a file of their own at the same number. */
#pragma once
#include "state.h"

enum { HIGH_FD = 1000, ROOM_BELOW_LIMIT = 8 };

struct kept_file {
  int fd;
  dev_t device;
  ino_t inode;
};

static struct kept_file own_file = {.fd = -1}, pagemap = {.fd = -1}, connection = {.fd = -1};

static bool is_same_file(const struct kept_file *kept, int fd) {
  struct stat file;
  return fd >= 0 && !fstat(fd, &file) && file.st_dev == kept->device && file.st_ino == kept->inode;
}

/* The descriptor, or -1 if the program has closed it. */
static int kept_fd(const struct kept_file *kept) {
  int fd = LOAD(kept->fd);
  return is_same_file(kept, fd) ? fd : -1;
}

static void drop(struct kept_file *kept) {
  close_file(kept_fd(kept));
  STORE(kept->fd, -1);
}

/* Takes `fd` over and moves it out of the way. Returns its new number. */
static int keep(struct kept_file *kept, int fd) {
  struct stat file;
  struct rlimit limit;
  if (fd < 0 || fstat(fd, &file) || getrlimit(RLIMIT_NOFILE, &limit)) return close_file(fd), -1;
  int high = syscall(SYS_fcntl, fd, F_DUPFD_CLOEXEC, (long)MIN(HIGH_FD, limit.rlim_cur - ROOM_BELOW_LIMIT));
  if (high >= 0) close_file(fd), fd = high;
  kept->device = file.st_dev;
  kept->inode = file.st_ino;
  STORE(kept->fd, fd);
  return fd;
}
