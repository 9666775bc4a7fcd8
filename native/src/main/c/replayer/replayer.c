/* Runs a trace (see docs/traces.md) on the real glibc malloc, one call at a time on real
 * threads, and prints where each block landed. x86-64, glibc 2.33 to 2.42.
 *
 *   cc -O2 -pthread -o replayer replayer.c && GLIBC_TUNABLES=... ./replayer TRACE [OPTION]...
 *
 * as=BYTES, data=BYTES  RLIMIT_AS and RLIMIT_DATA, beyond what the replayer itself has mapped
 * misuse                fill blocks with zeros, let freed IDs dangle, and trust no header
 */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <link.h>
#include <malloc.h>
#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t);
extern void *__libc_realloc(void *, size_t), *__libc_memalign(size_t, size_t);
extern void __libc_free(void *);

enum { PAGE = 4096, HEAP_SPAN = 64 << 20, MAX_IDS = 1 << 26, MAX_THREADS = 1 << 16, STACK = 128 << 10 };
/* The exit status after a signal that the trace brought on. */
enum { DIED = 3 };
/* Field offsets in glibc's malloc_state. */
enum { ARENA_TOP = 96, ARENA_NEXT = 2160, ARENA_ATTACHED = 2176, ARENA_SIZE = 2200 };

static void fail(const char *why);

/* stdio and pthread_create allocate too. They get this pool, so only the trace shapes the heap. */
static _Alignas(16) char pool[256 << 20];
static size_t pool_used;
void *malloc(size_t n) {
  size_t at = __atomic_fetch_add(&pool_used, (n + 31) & ~15ul, __ATOMIC_RELAXED);
  if (at + n + 32 > sizeof pool) fail("the replayer's own pool is used up");
  *(size_t *)(pool + at) = n;
  return pool + at + 16;
}
void *calloc(size_t count, size_t n) {
  void *(*volatile allocate)(size_t) = malloc;
  return allocate(count * n);
}
void free(void *p) { (void)p; }
/* glibc's reallocarray calls realloc by its public name. */
static volatile int in_reallocarray;
void *realloc(void *p, size_t n) {
  if (in_reallocarray) return __libc_realloc(p, n);
  void *moved = malloc(n);
  size_t old = p ? *(size_t *)((uintptr_t)p - 16) : 0;
  return old ? memcpy(moved, p, old < n ? old : n) : moved;
}

static struct { long thread; char op[16], arg[5][48]; } call;
static struct { pthread_t handle; sem_t turn; int running; void *stack; } threads[MAX_THREADS];
static char *blocks[MAX_IDS];
/* Where each ID pointed last, be it to a mapping or to a block since freed. */
static char *pointers[MAX_IDS];
static size_t id_limit, line_number, break_offset;
static uintptr_t main_arena, brk_start;
static sem_t main_turn;
static FILE *trace;
static int more, misuse, limited;

static uintptr_t word(uintptr_t at) { return *(uintptr_t *)at; }
static uintptr_t heap_of(uintptr_t at) { return at & -(uintptr_t)HEAP_SPAN; }
static size_t arg(int i) { return strtoull(call.arg[i], NULL, 10); }
static int is(const char *op) { return !strcmp(call.op, op); }

static void fail(const char *why) {
  fprintf(stderr, "line %zu: %s\n", line_number, why);
  exit(2);
}

/* Before the first malloc, main_arena is the one struct in libc whose `next` points at itself. */
static int find_main_arena(struct dl_phdr_info *lib, size_t size, void *unused) {
  (void)size, (void)unused;
  if (!strstr(lib->dlpi_name, "libc.so")) return 0;
  for (int i = 0; i < lib->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &lib->dlpi_phdr[i];
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) continue;
    uintptr_t start = (lib->dlpi_addr + segment->p_vaddr + 7) & ~7ul;
    for (uintptr_t at = start; at + ARENA_SIZE <= start + segment->p_filesz; at += 8)
      if (word(at + ARENA_NEXT) == at && word(at + ARENA_ATTACHED) == 1) main_arena = at;
  }
  return 1;
}

/* New arenas are linked in behind main_arena, so the distance back to it is the creation order. */
static int arena_number(uintptr_t arena) {
  int hops = 0;
  for (; arena != main_arena; arena = word(arena + ARENA_NEXT)) hops++;
  return hops;
}

static void print_place(size_t id, uintptr_t p) {
  size_t flags = word(p - 8), usable = malloc_usable_size((void *)p);
  if (flags & 2) {
    printf("%zu mmap+0x%lx %zu\n", id, p % PAGE, usable);
  } else if (flags & 4) {
    int depth = 0;
    for (uintptr_t heap = heap_of(p); (heap = word(heap + 8));) depth++;
    printf("%zu arena%d.%d+0x%lx %zu\n", id, arena_number(word(heap_of(p))), depth, p - heap_of(p), usable);
  } else {
    printf("%zu brk+0x%lx %zu\n", id, p - brk_start, usable);
  }
}

static size_t resident(uintptr_t start, uintptr_t end) {
  static unsigned char pages[HEAP_SPAN / PAGE];
  size_t bytes = 0;
  for (start &= -(uintptr_t)PAGE; start < end; start += HEAP_SPAN) {
    size_t length = end - start < HEAP_SPAN ? end - start : HEAP_SPAN;
    if (mincore((void *)start, length, pages)) fail("mincore failed");
    for (size_t i = 0; i * PAGE < length; i++) bytes += (pages[i] & 1) * PAGE;
  }
  return bytes;
}

static void print_stats(void) {
  struct mallinfo2 m = mallinfo2();
  size_t rss = resident(brk_start, (uintptr_t)sbrk(0)), arenas = 1;
  for (uintptr_t a = word(main_arena + ARENA_NEXT); a != main_arena; a = word(a + ARENA_NEXT), arenas++)
    for (uintptr_t heap = heap_of(word(a + ARENA_TOP)); heap; heap = word(heap + 8))
      rss += resident(heap, heap + HEAP_SPAN);
  for (size_t id = 0; id < id_limit; id++) {
    uintptr_t p = (uintptr_t)blocks[id];
    if (p && word(p - 8) & 2) rss += resident(p - 16 - word(p - 16), p - 16 + (word(p - 8) & ~7ul));
  }
  printf("stats arenas=%zu arena=%zu ordblks=%zu smblks=%zu hblks=%zu hblkhd=%zu fsmblks=%zu"
         " uordblks=%zu fordblks=%zu keepcost=%zu rss=%zu\n",
         arenas, m.arena, m.ordblks, m.smblks, m.hblks, m.hblkhd, m.fsmblks, m.uordblks, m.fordblks,
         m.keepcost, rss);
}

static void keep(size_t id, char *p, size_t size) {
  if (!p) {
    if (size && !blocks[id]) pointers[id] = NULL;
    printf("%zu null\n", id);
    return;
  }
  blocks[id] = p;
  if (id >= id_limit) id_limit = id + 1;
  pointers[id] = p;
  if (misuse) {
    memset(p, 0, size);
    printf("%zu at+0x%lx\n", id, (uintptr_t)p % PAGE);
    return;
  }
  for (size_t i = 0; i < size; i += PAGE) ((volatile char *)p)[i] = 1;
  if (size) ((volatile char *)p)[size - 1] = 1;
  print_place(id, (uintptr_t)p);
}

static int mallopt_parameter(const char *name) {
#define KNOWN(parameter) if (!strcmp(name, #parameter)) return parameter;
  KNOWN(M_MXFAST) KNOWN(M_TRIM_THRESHOLD) KNOWN(M_TOP_PAD) KNOWN(M_MMAP_THRESHOLD)
  KNOWN(M_MMAP_MAX) KNOWN(M_ARENA_TEST) KNOWN(M_ARENA_MAX)
  fail("unknown mallopt parameter");
  return 0;
}

static void *run_posix_memalign(size_t alignment, size_t size) {
  void *p;
  return posix_memalign(&p, alignment, size) ? NULL : p;
}

static void *run_reallocarray(void *old, size_t count, size_t size) {
  in_reallocarray = 1;
  void *p = reallocarray(old, count, size);
  in_reallocarray = 0;
  return p;
}

static size_t id_in(const char *text) {
  size_t id = strtoull(text, NULL, 10);
  if (id >= MAX_IDS) fail("id too large");
  return id;
}

static size_t number(const char *text) { return strtoull(text, NULL, strstr(text, "0x") ? 16 : 10); }

static char *address(int i) {
  const char *text = call.arg[i], *sign = strpbrk(text, "+-");
  uintptr_t offset = sign ? number(sign) : 0;
  if (!strncmp(text, "null", 4)) return (char *)offset;
  if (!strncmp(text, "brk", 3)) return (char *)(brk_start + offset);
  return (char *)((strncmp(text, "0x", 2) ? (uintptr_t)pointers[id_in(text)] : number(text)) + offset);
}

static int protection(int i) {
  const char *letters = call.arg[i];
  return (strchr(letters, 'r') ? PROT_READ : 0) | (strchr(letters, 'w') ? PROT_WRITE : 0) |
         (strchr(letters, 'x') ? PROT_EXEC : 0);
}

static void print_result(long result) {
  if (result < 0) printf("%s %s\n", call.op, strerrorname_np(errno));
  else printf("%s %ld\n", call.op, result);
}

/* A file of zeros that takes no room. */
static int blank_file(size_t size) {
  int file = memfd_create("blank", 0);
  if (file < 0 || ftruncate(file, size < 1ul << 47 ? size : 0)) fail("cannot make a file");
  return file;
}

static void run_mmap(size_t id) {
  const char *words = call.arg[4];
  int file = strstr(words, "file") ? blank_file(arg(2)) : -1;
  int flags = (strstr(words, "shared") ? MAP_SHARED : MAP_PRIVATE) | (file < 0 ? MAP_ANONYMOUS : 0) |
              (strstr(words, "fixed") ? MAP_FIXED : 0);
  char *hint = address(1), *p = mmap(hint, arg(2), protection(3), flags, file, 0);
  pointers[id] = p == MAP_FAILED ? NULL : p;
  if (p == MAP_FAILED) printf("%zu %s\n", id, strerrorname_np(errno));
  else printf("%zu mapped %s\n", id, (uintptr_t)p / PAGE == (uintptr_t)hint / PAGE ? "there" : "anywhere");
  close(file);
}

static void run_sbrk(intptr_t increment) {
  /* What lies below brk_start only aligns it, and stands for the program's own data. */
  uintptr_t wanted = (uintptr_t)sbrk(0) + increment;
  char *old = sbrk(increment < 0 && wanted < brk_start ? 0 : increment);
  if (old == (char *)-1) print_result(-1);
  else printf("sbrk brk+0x%lx\n", (uintptr_t)old - brk_start);
}

static void run_access(volatile char *p, size_t size) {
  char value = call.arg[2][0] ? number(call.arg[2]) : 'A';
  for (size_t i = 0, writes = is("write"); i < size; i++) {
    if (writes) p[i] = value;
    else (void)p[i];
  }
  printf("%s ok\n", call.op);
}

static void run_transfer(char *buffer, size_t size) {
  int file = is("sysread") ? open("/dev/zero", O_RDONLY) : blank_file(0);
  print_result(is("sysread") ? read(file, buffer, size) : write(file, buffer, size));
  close(file);
}

/* Whether the call was one that the program makes on an address. */
static int run_own_call(void) {
  if (is("sbrk")) run_sbrk(arg(0));
  else if (is("mmap")) run_mmap(id_in(call.arg[0]));
  else if (is("munmap")) print_result(munmap(address(0), arg(1)));
  else if (is("mprotect")) print_result(mprotect(address(0), arg(1), protection(2)));
  else if (is("read") || is("write")) run_access(address(0), arg(1));
  else if (is("sysread") || is("syswrite")) run_transfer(address(0), arg(1));
  else if (is("free_at")) __libc_free(address(0));
  else return 0;
  return 1;
}

static void run_call(void) {
  if (run_own_call()) return;
  if (is("stats")) return print_stats();
  if (is("trim")) return (void)printf("trim %d\n", malloc_trim(arg(0)));
  if (is("mallopt")) return (void)printf("mallopt %d\n", mallopt(mallopt_parameter(call.arg[0]), (int)arg(1)));
  size_t id = id_in(call.arg[0]);
  if (is("malloc")) return keep(id, __libc_malloc(arg(1)), arg(1));
  if (is("calloc")) return keep(id, __libc_calloc(arg(1), arg(2)), arg(1) * arg(2));
  if (is("memalign")) return keep(id, __libc_memalign(arg(1), arg(2)), arg(2));
  if (is("posix_memalign")) return keep(id, run_posix_memalign(arg(1), arg(2)), arg(2));
  if (is("aligned_alloc")) return keep(id, aligned_alloc(arg(1), arg(2)), arg(2));
  if (is("valloc")) return keep(id, valloc(arg(1)), arg(1));
  if (is("pvalloc")) return keep(id, pvalloc(arg(1)), arg(1));
  char *old = blocks[id];
  if (is("reallocarray")) {
    if (!arg(1) || !arg(2)) blocks[id] = NULL;
    return keep(id, run_reallocarray(old, arg(1), arg(2)), arg(1) * arg(2));
  }
  if (is("realloc")) {
    if (!arg(1)) blocks[id] = NULL;
    return keep(id, __libc_realloc(old, arg(1)), arg(1));
  }
  if (!is("free")) fail("unknown call");
  blocks[id] = NULL;
  __libc_free(misuse ? pointers[id] : old);
}

static void read_call(void) {
  char line[256];
  while ((more = fgets(line, sizeof line, trace) != NULL)) {
    line_number++;
    if (line[0] == '#') sscanf(line, "# arenasim-break-offset: %zu", &break_offset);
    line[strcspn(line, "#@")] = 0;
    call.arg[2][0] = 0;
    int fields = sscanf(line, "%ld %15s %47s %47s %47s %47s %47s", &call.thread, call.op, call.arg[0], call.arg[1],
                        call.arg[2], call.arg[3], call.arg[4]);
    if (fields == EOF) continue;
    if (fields < 2 || call.thread < 0 || call.thread >= MAX_THREADS) fail("expected THREAD CALL ...");
    return;
  }
}

static void *worker(void *number) {
  for (long self = (long)number;; sem_post(&main_turn)) {
    sem_wait(&threads[self].turn);
    for (; more && call.thread == self; read_call()) {
      if (is("exit")) {
        threads[self].running = 0;
        sem_post(&main_turn);
        return NULL;
      }
      run_call();
    }
  }
}

static void hand_over(long t) {
  if (!threads[t].running) {
    threads[t].running = 1;
    sem_init(&threads[t].turn, 0, 0);
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    /* A stack of its own mapping would count against the limits. */
    if (limited && !threads[t].stack) threads[t].stack = malloc(STACK);
    if (limited) pthread_attr_setstack(&attributes, threads[t].stack, STACK);
    if (pthread_create(&threads[t].handle, &attributes, worker, (void *)t)) fail("cannot start a thread");
  }
  sem_post(&threads[t].turn);
  sem_wait(&main_turn);
  if (!threads[t].running) {
    pthread_join(threads[t].handle, NULL);
    read_call();
  }
}

/* A death is a result. glibc's diagnosis, which ends the line, is on standard error. */
static void report_death(int signal_number) {
  printf("killed %s line=%zu", signal_number == SIGABRT ? "sigabrt" : "sigsegv", line_number);
  fflush(stdout);
  _exit(DIED);
}

static void limit(int resource, const char *usage, size_t bytes) {
  static char status[1 << 13];
  int file = open("/proc/self/status", O_RDONLY);
  char *field = read(file, status, sizeof status - 1) > 0 ? strstr(status, usage) : NULL;
  close(file);
  if (!field) fail("cannot read /proc/self/status");
  rlim_t total = strtoull(field + strlen(usage), NULL, 10) * 1024 + bytes;
  if (setrlimit(resource, &(struct rlimit){total, total})) fail("setrlimit failed");
  limited = 1;
}

static void apply_option(const char *option) {
  size_t bytes;
  if (!strcmp(option, "misuse")) misuse = 1;
  else if (sscanf(option, "as=%zu", &bytes) == 1) limit(RLIMIT_AS, "VmSize:", bytes);
  else if (sscanf(option, "data=%zu", &bytes) == 1) limit(RLIMIT_DATA, "VmData:", bytes);
  else fail("unknown option");
}

int main(int argc, char **argv) {
  if (argc < 2 || !(trace = fopen(argv[1], "r"))) fail("usage: replayer TRACE [OPTION]...");
  prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  dl_iterate_phdr(find_main_arena, NULL);
  if (!main_arena) fail("this glibc's malloc_state layout is not known");
  read_call();
  /* A fixed start keeps memalign's results independent of address randomisation. */
  sbrk((break_offset - (uintptr_t)sbrk(0)) % HEAP_SPAN);
  brk_start = (uintptr_t)sbrk(0);
  for (int i = 2; i < argc; i++) apply_option(argv[i]);
  signal(SIGSEGV, report_death);
  signal(SIGBUS, report_death);
  signal(SIGABRT, report_death);
  sem_init(&main_turn, 0, 0);
  while (more) {
    if (call.thread) {
      hand_over(call.thread);
    } else {
      if (!is("exit")) run_call();
      read_call();
    }
  }
  return 0;
}
