/* Records a program's calls to glibc's malloc. docs/traces.md gives the file's format.
 *
 *   cc -O2 -shared -fPIC -pthread -o recorder.so recorder.c -ldl
 *   ARENASIM_RECORD=$PWD/program.rec LD_PRELOAD=$PWD/recorder.so PROGRAM
 *
 * Each thread appends to its own mapped segment of the file, so a record is in the kernel's hands
 * as soon as it is written and SIGKILL loses nothing. One counter orders the records: a block's
 * release is numbered before glibc sees it and an allocation after, so no address is reused early.
 *
 * Nothing here allocates or starts a thread, which would change the heap under study. System calls
 * are made raw, because their wrappers are cancellation points and may be interposed.
 */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <gnu/libc-version.h>
#include <limits.h>
#include <malloc.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysinfo.h>
#include <sys/uio.h>
#include <time.h>
#include <unistd.h>

#define SLOW_PATH __attribute__((noinline, cold))
#define FAST_PATH inline __attribute__((always_inline))

/* ---- The file ---- */

enum { VERSION = 1, SEGMENT_MAGIC = 0x4d474553, MAX_SEGMENT_BYTES = 256 << 10, MAX_RECORD_BYTES = 51 };
enum { FORKED = 1, OWN_ALLOCATOR = 2, ENDED = 4 };
enum kind { MALLOC = 1, CALLOC, MEMALIGN, RESIZING, REALLOC, FREE, TRIM, MALLOPT, EXIT, RSS, WITHDRAWN };
enum { HAS_ARGUMENT = 0x10, HAS_SIZE = 0x20, HAS_ADDRESS = 0x40 };

struct header {
  char magic[8];
  uint32_t version, header_bytes, pid, cores;
  _Atomic uint32_t flags, stop_errno;
  _Atomic uint64_t break_start, file_bytes;
  uint64_t process_start_ticks;
  char strings[4040];
};

struct segment {
  uint32_t magic, bytes, log, unused;
  uint64_t sequence_floor;
};

/* ---- State ---- */

enum { MAX_LOGS = 1 << 16, HIGH_FD = 1000, CACHE_LINE = 64 };
enum { RSS_INTERVAL_NS = 10 * 1000 * 1000, CLOCK_INTERVAL_CYCLES = 3000 };
enum phase { UNSTARTED, STARTING, RECORDING, STOPPED };

/* Where one thread writes. When it is dead another takes over, so short threads waste no space. */
struct log {
  _Alignas(CACHE_LINE) uint8_t *cursor;
  uint8_t *end, *exit_record;
  struct segment *segment;
  uint64_t sequence, time_ns, address, mapped_bytes;
  _Atomic pid_t exiting_tid;
};

/* Zeroed in the child of a fork, which so begins a file of its own. */
static struct process {
  _Atomic enum phase phase;
  _Atomic uint32_t last_log;
  struct header *header;
  uint64_t start_ns;
  _Atomic uint64_t next_rss_ns;
  _Alignas(CACHE_LINE) _Atomic uint64_t sequence;
  struct log logs[MAX_LOGS];
} *process;

static __thread __attribute__((tls_model("initial-exec"))) struct {
  struct log *log;
  uint64_t time_ns, clock_read_cycles;
  unsigned generation;
  volatile bool is_busy, saw_free_of_null;
} self;

static struct {
  void *(*malloc)(size_t), *(*calloc)(size_t, size_t), *(*realloc)(void *, size_t);
  void *(*memalign)(size_t, size_t), *(*aligned_alloc)(size_t, size_t);
  void *(*valloc)(size_t), *(*pvalloc)(size_t);
  int (*posix_memalign)(void **, size_t, size_t), (*malloc_trim)(size_t), (*mallopt)(int, int);
  void (*free)(void *);
} real;

static struct header blank_header = {.magic = "\x89" "ASREC\r\n", .version = VERSION};
static char first_path[PATH_MAX], own_path[PATH_MAX + 32];
static struct stat own_file;
static _Atomic int own_fd = -1;
static unsigned generation; /* How many processes, down a line of forks, have begun a file. */
static bool is_glibcs;      /* Whether the functions in `real` are. */
static pthread_key_t exit_key;

/* ---- The operating system ---- */

static uint64_t now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * UINT64_C(1000000000) + now.tv_nsec;
}

static int open_file(const char *path, int flags) {
  return syscall(SYS_openat, AT_FDCWD, path, flags | O_CLOEXEC, 0666);
}

static void warn(const char *subject, const char *problem) {
  char line[512];
  int length = snprintf(line, sizeof line, "arenasim: warning: %.300s %s\n", subject, problem);
  syscall(SYS_write, STDERR_FILENO, line, length);
}

/* A number in a one-line /proc file, counting from 0 at the start or at the program name's end. */
static uint64_t proc_field(const char *path, int index) {
  char line[512] = "";
  int fd = open_file(path, O_RDONLY);
  if (fd < 0) return 0;
  syscall(SYS_read, fd, line, sizeof line - 1);
  syscall(SYS_close, fd);
  char *field = strrchr(line, ')') ? strrchr(line, ')') : line;
  while (field && index--) field = strchr(field + 1, ' ');
  return field ? strtoull(field, NULL, 10) : 0;
}

static uint64_t anonymous_rss_bytes(void) {
  uint64_t resident = proc_field("/proc/self/statm", 1), shared = proc_field("/proc/self/statm", 2);
  return resident > shared ? (resident - shared) * getpagesize() : 0;
}

static bool is_own_file(int fd) {
  struct stat file;
  return !fstat(fd, &file) && file.st_dev == own_file.st_dev && file.st_ino == own_file.st_ino;
}

/* Programs count on the low descriptors being theirs. */
static int out_of_the_way(int fd) {
  int high = fd < 0 ? fd : syscall(SYS_fcntl, fd, F_DUPFD_CLOEXEC, HIGH_FD);
  if (high < 0) return fd;
  syscall(SYS_close, fd);
  return high;
}

/* Daemons close every descriptor, and may then put a file of their own at the same number. */
static int file_descriptor(void) {
  int fd = own_fd;
  if (is_own_file(fd)) return fd;
  fd = out_of_the_way(open_file(own_path, O_RDWR));
  if (fd < 0) return fd;
  if (is_own_file(fd)) return own_fd = fd;
  syscall(SYS_close, fd);
  errno = ESTALE;
  return -1;
}

/* Writes the part before mapping it: a full disk is then an error here, and not SIGBUS later. */
static void *map_new_part(uint64_t offset, size_t bytes, void *start, size_t start_bytes) {
  static char zeros[MAX_SEGMENT_BYTES];
  struct rlimit limit;
  if (!getrlimit(RLIMIT_FSIZE, &limit) && offset + bytes > limit.rlim_cur) {
    errno = EFBIG; /* Writing would raise SIGXFSZ. */
    return NULL;
  }
  int fd = file_descriptor();
  if (fd < 0) return NULL;
  struct iovec pieces[] = {{start, start_bytes}, {zeros, bytes - start_bytes}};
  errno = ENOSPC; /* What a short write means. */
  if (syscall(SYS_pwritev, fd, pieces, 2, offset, 0L) != (long)bytes) return NULL;
  void *part = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED, fd, offset);
  if (part == MAP_FAILED) return NULL;
  madvise(part, bytes, MADV_DONTFORK);
#ifdef MADV_POPULATE_WRITE
  madvise(part, bytes, MADV_POPULATE_WRITE);
#endif
  return part;
}

/* ---- Writing records ---- */

static void stop(int cause) {
  process->header->stop_errno = cause;
  process->phase = STOPPED;
}

/* Segments grow with the log, so that the unused end of the last one is a small share. */
static SLOW_PATH bool begin_segment(struct log *log) {
  int saved_errno = errno;
  size_t page = getpagesize(), bytes = (log->mapped_bytes / 4 / page + 1) * page;
  if (bytes > MAX_SEGMENT_BYTES) bytes = MAX_SEGMENT_BYTES;
  /* Read before the space is taken, the floor holds for every later segment too. */
  struct segment start = {SEGMENT_MAGIC, bytes, log - process->logs, 0, process->sequence};
  uint64_t offset = atomic_fetch_add(&process->header->file_bytes, bytes);
  struct segment *segment = map_new_part(offset, bytes, &start, sizeof start);
  if (segment) {
    if (log->segment) munmap(log->segment, log->end - (uint8_t *)log->segment);
    log->segment = segment;
    log->cursor = (uint8_t *)(segment + 1);
    log->end = (uint8_t *)segment + bytes;
    log->sequence = start.sequence_floor;
    log->time_ns = log->address = 0;
    log->mapped_bytes += bytes;
  } else {
    stop(errno);
  }
  errno = saved_errno;
  return segment;
}

static FAST_PATH uint8_t *put_varint(uint8_t *at, uint64_t value) {
  for (; value >= 0x80; value >>= 7) *at++ = value | 0x80;
  *at = value;
  return at + 1;
}

/* Returns the record, or NULL if there is no room for it. */
static FAST_PATH uint8_t *append(struct log *log, uint64_t time_ns, enum kind kind, uint64_t argument,
                                 uint64_t size, uintptr_t address) {
  if (log->end - log->cursor < MAX_RECORD_BYTES && !begin_segment(log)) return NULL;
  uint64_t sequence = process->sequence++;
  uint8_t *record = log->cursor, *at = put_varint(record + 1, sequence - log->sequence);
  at = put_varint(at, time_ns - log->time_ns);
  if (argument) at = put_varint(at, argument);
  if (size) at = put_varint(at, size);
  if (address) {
    int64_t step = address - log->address;
    at = put_varint(at, (uint64_t)step << 1 ^ step >> 63);
    log->address = address;
  }
  log->cursor = at;
  log->sequence = sequence;
  log->time_ns = time_ns;
  /* The tag goes last: until it is there, readers see the end of the segment. */
  int fields = (argument ? HAS_ARGUMENT : 0) | (size ? HAS_SIZE : 0) | (address ? HAS_ADDRESS : 0);
  __atomic_store_n(record, kind | fields, __ATOMIC_RELEASE);
  return record;
}

static SLOW_PATH void sample_rss(struct log *log, uint64_t time_ns) {
  int saved_errno = errno;
  process->next_rss_ns = time_ns + RSS_INTERVAL_NS;
  uint64_t bytes = anonymous_rss_bytes();
  if (bytes) append(log, time_ns, RSS, 0, bytes, 0);
  errno = saved_errno;
}

/* Destructors and glibc itself free blocks after we hear of a thread's exit: the exit moves on. */
static SLOW_PATH void append_before_exit(struct log *log, uint64_t time_ns, enum kind kind,
                                         uint64_t argument, uint64_t size, uintptr_t address) {
  *log->exit_record = WITHDRAWN;
  append(log, time_ns, kind, argument, size, address);
  log->exit_record = append(log, time_ns, EXIT, 0, 0, 0);
}

/* The clock would be most of a call's cost, so a thread reads it about once a microsecond. */
static FAST_PATH uint64_t elapsed_ns(void) {
#ifdef __x86_64__
  uint64_t cycles = __builtin_ia32_rdtsc();
  if (cycles - self.clock_read_cycles < CLOCK_INTERVAL_CYCLES) return self.time_ns;
  self.clock_read_cycles = cycles;
#endif
  return self.time_ns = now_ns() - process->start_ns;
}

static FAST_PATH void record(struct log *log, enum kind kind, uint64_t argument, uint64_t size, void *block) {
  if (!log) return;
  self.is_busy = true;
  uint64_t time_ns = elapsed_ns();
  if (log->exit_record) {
    append_before_exit(log, time_ns, kind, argument, size, (uintptr_t)block);
  } else {
    if (time_ns >= process->next_rss_ns) sample_rss(log, time_ns);
    append(log, time_ns, kind, argument, size, (uintptr_t)block);
  }
  self.is_busy = false;
}

/* ---- Processes ---- */

static bool is_in_glibc(void *function) {
  Dl_info library, glibc;
  return dladdr(function, &library) && dladdr((void *)gnu_get_libc_version, &glibc) &&
         library.dli_fbase == glibc.dli_fbase;
}

/* A call from a program's preinit_array comes before glibc has set environ. */
static char **initial_arguments(void) {
  extern void *__libc_stack_end;
  return (char **)__libc_stack_end + 1;
}

static void add_string(const char *text) {
  static size_t used;
  size_t bytes = strlen(text) + 1;
  if (used + bytes >= sizeof blank_header.strings) return;
  memcpy(blank_header.strings + used, text, bytes);
  used += bytes;
}

static void read_environment(void) {
  char **argument = initial_arguments(), **variable = environ, program[256];
  snprintf(program, sizeof program, "%s", *argument && **argument ? *argument : "?");
  add_string(gnu_get_libc_version());
  add_string(program);
  if (!variable)
    for (variable = argument; *variable++;) continue;
  for (; *variable; variable++) {
    if (!strncmp(*variable, "GLIBC_TUNABLES=", 15) || !strncmp(*variable, "MALLOC_", 7)) add_string(*variable);
    if (!strncmp(*variable, "ARENASIM_RECORD=", 16)) snprintf(first_path, sizeof first_path, "%s", *variable + 16);
  }
}

static void forget_parent(void) { madvise(process, sizeof *process, MADV_DONTNEED); }
static void on_thread_exit(void *unused);

/* Runs once, from the first call or the constructor, and so before there is a second thread. */
static void load(void) {
#define FIND(name) real.name = (__typeof__(real.name))dlsym(RTLD_NEXT, #name)
  FIND(malloc), FIND(calloc), FIND(realloc), FIND(memalign), FIND(aligned_alloc), FIND(valloc);
  FIND(pvalloc), FIND(posix_memalign), FIND(malloc_trim), FIND(mallopt), FIND(free);
  is_glibcs = is_in_glibc((void *)real.malloc);
  read_environment();
  blank_header.cores = get_nprocs();
  blank_header.file_bytes = blank_header.header_bytes = getpagesize();
  if (!*first_path) return warn("ARENASIM_RECORD", "names no file, so nothing is recorded");
  void *state = mmap(NULL, sizeof *process, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (state == MAP_FAILED || pthread_key_create(&exit_key, on_thread_exit)) return;
  process = state;
  madvise(process, sizeof *process, MADV_NOHUGEPAGE);
  if (madvise(process, sizeof *process, MADV_WIPEONFORK)) pthread_atfork(NULL, NULL, forget_parent);
}

/* If this process wrote that file before an exec, its program ended in good order. */
static void mark_if_replaced(const char *path) {
  struct header old;
  int fd = open_file(path, O_RDWR | O_NONBLOCK);
  if (fd < 0) return;
  if (syscall(SYS_pread64, fd, &old, sizeof old, 0L) == sizeof old && old.pid == blank_header.pid &&
      old.process_start_ticks == blank_header.process_start_ticks) {
    old.flags |= ENDED;
    syscall(SYS_pwrite64, fd, &old, sizeof old, 0L);
  }
  syscall(SYS_close, fd);
}

/* Takes the first free name of FILE, FILE.PID, FILE.PID.2 and so on. */
static bool create_file(bool is_forked) {
  static const char *const names[] = {"%s", "%s.%u", "%s.%u.%d"};
  if (is_own_file(own_fd)) syscall(SYS_close, own_fd); /* The parent's. */
  for (int attempt = is_forked ? 1 : 0;; attempt++) {
    snprintf(own_path, sizeof own_path, names[attempt < 2 ? attempt : 2], first_path, blank_header.pid, attempt);
    own_fd = out_of_the_way(open_file(own_path, O_RDWR | O_CREAT | O_EXCL));
    if (own_fd >= 0 || errno != EEXIST) break;
    mark_if_replaced(own_path);
  }
  if (own_fd < 0 || fstat(own_fd, &own_file)) return false;
  process->header = map_new_part(0, blank_header.header_bytes, &blank_header, sizeof blank_header);
  if (!process->header) unlink(own_path);
  return process->header;
}

static void note_own_allocator(void) {
  if (!(atomic_fetch_or(&process->header->flags, OWN_ALLOCATOR) & OWN_ALLOCATOR))
    warn(*initial_arguments(), "brings its own allocator, whose calls are not recorded");
}

static enum phase begin_file(void) {
  bool is_forked = generation++;
  if (is_forked && !is_glibcs) return STOPPED;
  blank_header.pid = getpid();
  blank_header.process_start_ticks = proc_field("/proc/self/stat", 20);
  blank_header.flags = is_forked ? FORKED : 0;
  process->start_ns = now_ns();
  if (!create_file(is_forked)) {
    if (!is_forked) warn(own_path, "cannot be written, so nothing is recorded");
    return STOPPED;
  }
  if (!is_glibcs) note_own_allocator();
  return is_glibcs ? RECORDING : STOPPED;
}

static bool start(void) {
  if (!real.free) load();
  if (!process) return false;
  enum phase unstarted = UNSTARTED;
  if (atomic_compare_exchange_strong(&process->phase, &unstarted, STARTING)) process->phase = begin_file();
  while (process->phase == STARTING) sched_yield();
  return process->phase == RECORDING;
}

/* ---- Threads ---- */

static struct log *take_log(void) {
  pid_t pid = process->header->pid;
  if (syscall(SYS_gettid) == pid) return process->logs;
  pthread_setspecific(exit_key, &self);
  for (uint32_t number = process->last_log % MAX_LOGS; number > 0; number--) {
    struct log *log = &process->logs[number];
    pid_t tid = log->exiting_tid;
    if (tid && syscall(SYS_tgkill, pid, tid, 0) && errno == ESRCH &&
        atomic_compare_exchange_strong(&log->exiting_tid, &tid, 0)) {
      log->exit_record = NULL;
      return log;
    }
  }
  uint32_t number = ++process->last_log;
  if (number < MAX_LOGS) return &process->logs[number];
  stop(EAGAIN);
  return NULL;
}

static SLOW_PATH struct log *attach(void) {
  if (self.is_busy || (real.free && (!process || process->phase == STOPPED))) return NULL;
  int saved_errno = errno;
  self.is_busy = true;
  self.log = start() ? take_log() : NULL;
  self.generation = generation;
  self.clock_read_cycles = 0;
  /* The first call has not reached glibc yet, so the heap will begin at the present break. */
  uint64_t unset = 0;
  if (self.log) atomic_compare_exchange_strong(&process->header->break_start, &unset, syscall(SYS_brk, 0L));
  self.is_busy = false;
  errno = saved_errno;
  return self.log;
}

/* This thread's log, or NULL if the call is not to be recorded. */
static FAST_PATH struct log *enter(void) {
  bool is_ready = self.log && process->phase == RECORDING && self.generation == generation;
  return is_ready && !self.is_busy ? self.log : attach();
}

static void on_thread_exit(void *unused) {
  (void)unused;
  struct log *log = process->phase == RECORDING ? enter() : NULL;
  if (!log) return;
  self.is_busy = true;
  log->exit_record = append(log, elapsed_ns(), EXIT, 0, 0, 0);
  log->exiting_tid = syscall(SYS_gettid);
  self.is_busy = false;
}

__attribute__((constructor)) static void on_program_start(void) {
  int saved_errno = errno;
  self.is_busy = true;
  if (start()) {
    /* An allocator inside the executable comes before this library, and so would get this call. */
    void (*volatile programs_free)(void *) = free;
    programs_free(NULL);
    if (!self.saw_free_of_null) note_own_allocator();
  }
  self.is_busy = false;
  errno = saved_errno;
}

/* Later calls are still recorded. A vfork child, which shares our memory, ends only itself. */
__attribute__((destructor)) static void on_program_end(void) {
  if (!process || !process->header || process->header->pid != (uint32_t)getpid()) return;
  process->header->flags |= ENDED;
  struct log *log = process->header->break_start ? enter() : NULL;
  record(log, RSS, 0, anonymous_rss_bytes(), NULL);
}

/* ---- The interposed functions. glibc's reallocarray arrives as realloc. ---- */

/* Before glibc 2.34 dlsym asks for memory while we look the functions up, and copes with none. */
#define FORWARD(name, ...) (real.name ? real.name(__VA_ARGS__) : NULL)

static FAST_PATH void *allocated(struct log *log, enum kind kind, size_t argument, size_t size, void *block) {
  record(log, kind, argument, size, block);
  return block;
}

void *malloc(size_t size) {
  struct log *log = enter();
  return allocated(log, MALLOC, 0, size, FORWARD(malloc, size));
}

void *calloc(size_t count, size_t size) {
  struct log *log = enter();
  return allocated(log, CALLOC, count, size, FORWARD(calloc, count, size));
}

void free(void *block) {
  if (!block) {
    self.saw_free_of_null = true;
    return;
  }
  record(enter(), FREE, 0, 0, block);
  real.free(block);
}

/* Two records, since other threads can take the old address, or free the new one, meanwhile. */
void *realloc(void *old, size_t size) {
  struct log *log = enter();
  if (old) record(log, RESIZING, 0, 0, old);
  return allocated(log, REALLOC, 0, size, FORWARD(realloc, old, size));
}

void *memalign(size_t alignment, size_t size) {
  struct log *log = enter();
  return allocated(log, MEMALIGN, alignment, size, real.memalign(alignment, size));
}

/* A refused alignment never reaches the heap, so it leaves no record. */
void *aligned_alloc(size_t alignment, size_t size) {
  struct log *log = enter();
  void *block = real.aligned_alloc(alignment, size);
  return block || errno != EINVAL ? allocated(log, MEMALIGN, alignment, size, block) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  struct log *log = enter();
  int error = real.posix_memalign(block, alignment, size);
  if (error != EINVAL) record(log, MEMALIGN, alignment, size, error ? NULL : *block);
  return error;
}

void *valloc(size_t size) {
  struct log *log = enter();
  return allocated(log, MEMALIGN, getpagesize(), size, real.valloc(size));
}

void *pvalloc(size_t size) {
  struct log *log = enter();
  size_t page = getpagesize(), rounded = (size + page - 1) & -page;
  void *block = real.pvalloc(size);
  return rounded < size ? block : allocated(log, MEMALIGN, page, rounded, block);
}

int malloc_trim(size_t pad) {
  record(enter(), TRIM, 0, pad, NULL);
  return real.malloc_trim(pad);
}

int mallopt(int parameter, int value) {
  record(enter(), MALLOPT, (uint32_t)parameter, (uint32_t)value, NULL);
  return real.mallopt(parameter, value);
}

void _exit(int status) {
  on_program_end();
  for (;;) syscall(SYS_exit_group, status);
}

void _Exit(int status) { _exit(status); }
