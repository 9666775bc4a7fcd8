/* The operating system. Calls are made raw, because glibc's wrappers are cancellation points and
 * may be interposed. Nothing here allocates. */
#pragma once
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#define SLOW_PATH __attribute__((noinline, cold))
#define FAST_PATH inline __attribute__((always_inline))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))
#define LENGTH(array) (sizeof(array) / sizeof *(array))

/* The compiler's own atomics, since those that come with glibc 2.17 have no stdatomic.h. */
#define LOAD(field) __atomic_load_n(&(field), __ATOMIC_ACQUIRE)
#define STORE(field, value) __atomic_store_n(&(field), value, __ATOMIC_RELEASE)
#define FETCH_ADD(field, value) __sync_fetch_and_add(&(field), value)
#define FETCH_OR(field, value) __sync_fetch_and_or(&(field), value)
#define SWAP_IF(field, expected, value) __sync_bool_compare_and_swap(&(field), expected, value)

#define MICROSECOND UINT64_C(1000)
#define MILLISECOND (1000 * MICROSECOND)
#define SECOND (1000 * MILLISECOND)

/* Zero if the clock has gone with its process. */
static uint64_t clock_ns(clockid_t clock) {
  struct timespec now;
  return clock_gettime(clock, &now) ? 0 : now.tv_sec * SECOND + now.tv_nsec;
}

static uint64_t now_ns(void) { return clock_ns(CLOCK_MONOTONIC); }

static int open_in(int folder, const char *path, int flags) {
  return syscall(SYS_openat, folder, path, flags | O_CLOEXEC, 0600);
}

static int open_file(const char *path, int flags) { return open_in(AT_FDCWD, path, flags); }

static void close_file(int fd) {
  int saved_errno = errno;
  if (fd >= 0) syscall(SYS_close, fd);
  errno = saved_errno;
}

static bool read_at(int fd, void *into, size_t bytes, uint64_t offset) {
  return syscall(SYS_pread64, fd, into, bytes, offset) == (long)bytes;
}

/* As much of a small file as fits; the empty string if it cannot be read. */
static char *read_text(int folder, const char *path, char *text, size_t capacity) {
  int fd = open_in(folder, path, O_RDONLY);
  long bytes = fd < 0 ? 0 : syscall(SYS_read, fd, text, capacity - 1);
  close_file(fd);
  text[MAX(bytes, 0)] = 0;
  return text;
}

/* The number that follows `skipped` spaces; zero if there is none. */
static uint64_t field_of(const char *line, int skipped) {
  while (line && skipped--) line = strchr(line + 1, ' ');
  return line ? strtoull(line, NULL, 10) : 0;
}

static bool starts_with(const char *text, const char *start) { return !strncmp(text, start, strlen(start)); }

/* Fields of /proc/PID/stat, counted from the end of the program's name. */
enum stat_field {
  STAT_PARENT = 2,
  STAT_FLAGS = 7,
  STAT_FAULTS = 8,
  STAT_THREADS = 18,
  STAT_START = 20,
  STAT_SIZE = 21
};

static uint64_t stat_field(const char *stat, enum stat_field field) {
  return field_of(strrchr(stat, ')'), field);
}
