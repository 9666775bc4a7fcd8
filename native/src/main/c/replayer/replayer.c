/* Runs a trace (see docs/traces.md) on the real glibc malloc, one call at a time on real
 * threads, and prints where each block landed. x86-64, aarch64 and i386; glibc 2.26 to 2.44.
 *
 *   cc -O2 -pthread -o replayer replayer.c && GLIBC_TUNABLES=... ./replayer TRACE [OPTION]...
 *
 * as=BYTES, data=BYTES  RLIMIT_AS and RLIMIT_DATA, beyond what the replayer itself has mapped
 * misuse                fill blocks with zeros, let freed IDs dangle, and trust no header
 * huge-pages            take the huge pages that the kernel offers; otherwise they are refused
 * debug-library         use the malloc of libc_malloc_debug.so, which must be preloaded
 * diagnostics           at the end, print malloc_stats and malloc_info on standard error
 */
#define _GNU_SOURCE
#include <signal.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include "turns.h"

/* The exit status after a signal that the trace brought on. */
enum { DIED = 3 };

static int huge_pages, debug_library, diagnostics;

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
  else if (!strcmp(option, "huge-pages")) huge_pages = 1;
  else if (!strcmp(option, "debug-library")) debug_library = 1;
  else if (!strcmp(option, "diagnostics")) diagnostics = 1;
  else if (sscanf(option, "as=%zu", &bytes) == 1) limit(RLIMIT_AS, "VmSize:", bytes);
  else if (sscanf(option, "data=%zu", &bytes) == 1) limit(RLIMIT_DATA, "VmData:", bytes);
  else fail("unknown option");
}

int main(int argc, char **argv) {
  if (argc < 2 || !(trace = fopen(argv[1], "r"))) fail("usage: replayer TRACE [OPTION]...");
  read_call();
  /* A fixed start keeps memalign's results independent of address randomisation. */
  sbrk((break_offset - (uintptr_t)sbrk(0)) % HEAP_SPAN);
  brk_start = (uintptr_t)sbrk(0);
  for (int i = 2; i < argc; i++) apply_option(argv[i]);
  if (!huge_pages) prctl(PR_SET_THP_DISABLE, 1, 0, 0, 0);
  if (debug_library) use_debug_library();
  learn_layout();
  /* Until its first malloc, the library hands mallopt and mallinfo on to libc. This one fails. */
  if (debug_library) real.malloc(SIZE_MAX);
  signal(SIGSEGV, report_death);
  signal(SIGBUS, report_death);
  signal(SIGABRT, report_death);
  run_trace();
  if (diagnostics) {
    malloc_stats();
    malloc_info(0, stderr);
  }
  return 0;
}
