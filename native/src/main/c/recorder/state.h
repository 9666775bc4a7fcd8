/* What the library keeps for the process and for each thread. */
#pragma once
#include "../recording/large_blocks.h"
#include "../recording/stream.h"

#include <pthread.h>

enum { MAX_LOGS = 1 << 16, CACHE_LINE = 64, SIZE_CLASSES = 64 };
enum phase { UNSTARTED, STARTING, RECORDING, STOPPED };

/* Where one thread writes. When it is dead another takes over, so short threads waste no space. */
struct log {
  struct stream calls;
  uint64_t sequence, time_ns, address; /* Of the last record, from which the next one counts. */
  uint8_t *exit_record;
  struct stream notes;
  pid_t tid, exiting_tid;
} __attribute__((aligned(CACHE_LINE)));

/* Zeroed in the child of a fork, which so begins a file of its own. */
static struct process {
  enum phase phase;
  pid_t pid;
  struct header *header;
  uint32_t last_log, growing_streams, is_asking;
  uint64_t following_debt_ns[SIZE_CLASSES] __attribute__((aligned(CACHE_LINE)));
  struct log logs[MAX_LOGS];
} * process;

/* A forked child counts on from here, which tells how much of its parent's file is its past. */
static struct {
  uint64_t next;
} __attribute__((aligned(CACHE_LINE))) sequence;

static __thread __attribute__((tls_model("initial-exec"))) struct {
  struct log *log;
  volatile uint64_t *volatile guard; /* On the stack of the call that is writing to the log. */
  uint64_t clock_ns, clock_ticks;
  unsigned generation, destructor_rounds;
  volatile bool is_main, is_starting, is_daemonising, saw_free_of_null;
} self;

static struct {
  void *(*malloc)(size_t), *(*calloc)(size_t, size_t), *(*realloc)(void *, size_t);
  void *(*memalign)(size_t, size_t), *(*aligned_alloc)(size_t, size_t);
  void *(*valloc)(size_t), *(*pvalloc)(size_t);
  int (*posix_memalign)(void **, size_t, size_t), (*malloc_trim)(size_t), (*mallopt)(int, int);
  void (*free)(void *);
} real;

/* The next file's header, as far as it is known. A fork finds its parent's here. */
static struct header blank_header = {.magic = MAGIC, .version = VERSION};
static struct header *family;
static struct block_table *table;
static unsigned generation; /* How many processes, down a line of forks, have begun a file. */
static bool is_glibcs;      /* Whether the functions in `real` are. */
static bool is_perturbed;   /* Whether the program has asked for the contents of new blocks. */
static bool is_over;        /* Whether one of the family's limits has been reached. */

static void warn(const char *subject, const char *problem) {
  char line[512];
  int length = snprintf(line, sizeof line, "arenasim: warning: %.300s %s\n", subject, problem);
  syscall(SYS_write, STDERR_FILENO, line, length);
}

static void nap(void) { syscall(SYS_nanosleep, &(struct timespec){0, 50 * MICROSECOND}, NULL); }

/* For work that a signal handler must neither enter again nor jump out of. Keeps errno too. */
struct undisturbed {
  uint64_t mask;
  int saved_errno;
};

static struct undisturbed begin_undisturbed(void) {
  /* A fault or a seccomp trap whose signal is blocked would kill the process. */
  uint64_t blocked =
      ~(UINT64_C(1) << (SIGSEGV - 1) | UINT64_C(1) << (SIGBUS - 1) | UINT64_C(1) << (SIGSYS - 1));
  struct undisturbed before = {.saved_errno = errno};
  syscall(SYS_rt_sigprocmask, SIG_BLOCK, &blocked, &before.mask, sizeof blocked);
  return before;
}

static void end_undisturbed(struct undisturbed before) {
  syscall(SYS_rt_sigprocmask, SIG_SETMASK, &before.mask, NULL, sizeof before.mask);
  errno = before.saved_errno;
}
