/* Creates the files of a family: the first program's, and those of the processes that it starts. */
#pragma once
#include "format.h"

#include <sys/statfs.h>
#include <sys/uio.h>

#define MAX_DEFAULT_LIMIT_BYTES (UINT64_C(16) << 30)
enum { MAX_PATH_BYTES = PATH_MAX + 32 };

static void format_path(char path[MAX_PATH_BYTES], const char *first_path, struct file_name name) {
  static const char *const forms[] = {"%s", "%s.%u", "%s.%u.%u"};
  snprintf(path, MAX_PATH_BYTES, forms[MIN(name.index, 2)], first_path, name.pid, name.index);
}

/* Writing beyond the limit would raise SIGXFSZ. */
static bool may_grow_to(uint64_t bytes) {
  struct rlimit limit;
  return getrlimit(RLIMIT_FSIZE, &limit) || bytes <= limit.rlim_cur;
}

/* Returns the offset of a new part. The file grows first, where its file system allows: a thread
 * may be ended at any moment, and a file that is shorter than its header says reads as cut short. */
static uint64_t claim_part(int fd, struct header *header, size_t bytes) {
  for (;;) {
    uint64_t offset = LOAD(header->file_bytes), end = offset + bytes;
    if (may_grow_to(end)) syscall(SYS_fallocate, fd, 0L, end - 1, 1L);
    if (SWAP_IF(header->file_bytes, offset, end)) return offset;
  }
}

/* A part is written before it is mapped: a full disk is then an error here, and not SIGBUS later. */
static bool write_part(int fd, uint64_t offset, size_t bytes, const void *start, size_t start_bytes) {
  static char zeros[MAX_SEGMENT_BYTES];
  if (!may_grow_to(offset + bytes)) {
    errno = EFBIG;
    return false;
  }
  struct iovec pieces[] = {{(void *)start, start_bytes}, {zeros, bytes - start_bytes}};
  errno = ENOSPC; /* What a short write means. */
  return syscall(SYS_pwritev, fd, pieces, 2, offset, 0L) == (long)bytes;
}

static void *map_part(int fd, uint64_t offset, size_t bytes) {
  void *part = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
  return part == MAP_FAILED ? NULL : part;
}

/* Opens a recording of this version and reads its header; -1 if the file is anything else. */
static int open_recording(const char *path, struct header *header) {
  int fd = open_file(path, O_RDWR | O_NONBLOCK | O_NOFOLLOW);
  if (fd < 0) return fd;
  if (read_at(fd, header, sizeof *header, 0) && !memcmp(header->magic, MAGIC, 8) &&
      header->version == VERSION)
    return fd;
  close_file(fd);
  return -1;
}

/* If the process wrote that file before an exec, its program ended in good order. A fork that made
 * no call leaves nothing to keep, and true says that its name is free again. */
static bool end_if_replaced(const char *path, const struct header *successor) {
  struct header old;
  int fd = open_recording(path, &old);
  if (fd < 0) return false;
  bool is_replaced = old.pid == successor->pid && old.process_start_ticks == successor->process_start_ticks;
  old.flags |= ENDED;
  if (is_replaced) syscall(SYS_pwrite64, fd, &old.flags, sizeof old.flags, offsetof(struct header, flags));
  close_file(fd);
  return is_replaced && old.flags & FORKED && !old.break_start && !unlink(path);
}

static void choose_default_limit(int fd, struct header *header) {
  struct statfs disk;
  bool is_known = !fstatfs(fd, &disk) && disk.f_blocks;
  uint64_t half_free_bytes = is_known ? (uint64_t)disk.f_bavail * disk.f_bsize / 2 : UINT64_MAX;
  header->family_limit_bytes = MIN(half_free_bytes, MAX_DEFAULT_LIMIT_BYTES);
  header->family_limit_cause = DEFAULT_SIZE_REACHED;
}

/* Writes the header to the first free name of FILE, FILE.PID, FILE.PID.2 and so on. */
static int create_recording(const char *first_path, struct header *header) {
  char path[MAX_PATH_BYTES];
  int fd;
  for (header->name_index = header->flags & FORKED ? 1 : 0;;) {
    format_path(path, first_path, (struct file_name){header->pid, header->name_index});
    if ((fd = open_file(path, O_RDWR | O_CREAT | O_EXCL)) >= 0) break;
    if (errno != EEXIST) return -1;
    if (!end_if_replaced(path, header)) header->name_index++;
  }
  header->file_bytes = header->header_bytes = getpagesize();
  header->family_limit_cause = SIZE_REACHED;
  if (!header->family_limit_bytes) choose_default_limit(fd, header);
  if (write_part(fd, 0, header->header_bytes, header, sizeof *header)) return fd;
  close_file(fd);
  unlink(path);
  return -1;
}

/* The file whose header speaks for the family: the first one, or failing that a copy of `own_fd`. */
static int open_family(const char *first_path, int own_fd) {
  struct header header;
  int fd = open_recording(first_path, &header);
  return fd >= 0 ? fd : syscall(SYS_fcntl, own_fd, F_DUPFD_CLOEXEC, 0L);
}

/* Takes space from the family's allowance. Once any process is refused, all are. */
static bool take_allowance(struct header *family, uint64_t bytes) {
  if (FETCH_ADD(family->family_bytes, bytes) + bytes > family->family_limit_bytes)
    SWAP_IF(family->family_stop_cause, 0, family->family_limit_cause);
  return !LOAD(family->family_stop_cause);
}

static void stop_recording(struct header *header, uint32_t cause) {
  if (SWAP_IF(header->stop_cause, 0, cause)) header->end_ns = now_ns() - header->zero_ns;
}
