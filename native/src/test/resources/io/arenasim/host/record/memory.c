/* memory SCENE: programs that use their memory in ways that calls alone do not show. */
#include "scenes.h"

#include <sys/prctl.h>

/* Later blocks lie in the heap, which never shrinks. */
static void keep_to_heap(void) {
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, -1);
}

static int buffers(void) {
  char *buffer[100];
  keep_to_heap();
  for (int i = 0; i < 100; i++) buffer[i] = memset(malloc(MIB + 1), 1, PAGE);
  for (int i = 0; i < 100; i++) free(buffer[i]);
  return 0;
}

/* The same bytes go to the same places as before, and miss the start of each page. */
static int recycled(void) {
  keep_to_heap();
  free(get(4 * MIB));
  char *block = malloc(2 * MIB + 1);
  for (int at = MIB + 2000; at < 2 * MIB; at += PAGE) block[at] = 1;
  free(block);
  return 0;
}

static int cleared(void) {
  keep_to_heap();
  free(get(4 * MIB));
  char *table = calloc(1, 2 * MIB + 1);
  table[MIB] = 1;
  return memchr(table, 2, 2 * MIB) || table[PAGE];
}

static int only_read(void) {
  char *read = calloc(1, 2 * MIB + 1), *zeroed = malloc(2 * MIB + 2);
  memset(zeroed, 0, 2 * MIB + 2);
  return memchr(read, 1, 2 * MIB) != NULL;
}

static long anonymous_pages(void) {
  char text[4096] = "";
  if (read(open("/proc/self/smaps_rollup", O_RDONLY), text, sizeof text - 1) <= 0) exit(1);
  return atol(strstr(text, "Anonymous:") + strlen("Anonymous:")) * 1024 / PAGE;
}

/* Prints by how many pages reading 512 fresh ones grew the process's own memory. */
static int cost_of_reading(void) {
  char *fresh = mmap(NULL, 2 * MIB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  long before = anonymous_pages();
  if (memchr(fresh, 1, 2 * MIB)) return 1;
  return printf("%ld", anonymous_pages() - before) < 0;
}

static int churned(void) {
  keep_to_heap();
  for (int i = 0; i < 20000; i++) free(memset(malloc(16 * PAGE + 1), 1, 4 * PAGE));
  return 0;
}

/* Makes no call from its first moment to its death. */
static int unprompted(void) {
  char *block = malloc(8 * MIB + 1);
  usleep(300000);
  memset(block, 1, 4 * MIB);
  memset(mmap(NULL, 32 * MIB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, 32 * MIB);
  pause();
  return 0;
}

static void *fill_arena(void *unused) {
  for (int i = 0; i < 1000; i++) get(8000);
  return unused;
}

/* A mapping of the program's own between two of malloc's, which the kernel merges with it. */
static int mixed(void) {
  get(8 * MIB);
  memset(mmap(NULL, 16 * MIB, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, 16 * MIB);
  get(8 * MIB);
  fill_arena(NULL);
  return in_thread(fill_arena);
}

static int idle_tail(void) {
  free(get(32 * MIB + 1));
  return usleep(200000);
}

static int undisturbed(void) {
  keep_to_heap();
  char *block = memset(malloc(MIB), 7, MIB);
  free(get(4 * MIB));
  block = realloc(block, 3 * MIB);
  for (int at = 0; at < MIB; at++)
    if (block[at] != 7) return 1;
  unsigned char resident[256];
  char *fresh = malloc(16 * MIB) + 8 * MIB;
  if (mincore(fresh - (size_t)fresh % PAGE, sizeof resident * PAGE, resident) || memchr(resident, 1, sizeof resident)) return 2;
  mallopt(M_PERTURB, 0xf0);
  return ((char *)malloc(MIB))[MIB / 2] != 0x0f ? 3 : 0;
}

/* A child looks into the pages that it shares, and this one cannot be read. */
static int guarded(void) {
  char *stack = memset(valloc(MIB), 1, MIB);
  mprotect(stack, PAGE, PROT_NONE);
  if (!fork()) return usleep(100000);
  free(stack);
  return wait_for_child();
}

static void *fork_twice(void *unused) {
  char *inherited = get(2001);
  if (fork()) return get(2003), wait_for_child(), unused;
  if (fork()) _exit(wait_for_child());
  free(inherited);
  get(2002);
  _exit(0);
}

static int forking_thread(void) {
  memset(malloc(8 * MIB + 1), 1, 4 * MIB);
  return in_thread(fork_twice);
}

static int huge_pages(void) {
  for (int i = 0; i < 4; i++) memset(malloc(8 * MIB + 1), 1, 3 * MIB);
  return 0;
}

int main(int argc, char **argv) {
  SCENE(huge_pages)
  prctl(PR_SET_THP_DISABLE, 1L, 0L, 0L, 0L);
  SCENE(buffers) SCENE(recycled) SCENE(cleared) SCENE(only_read) SCENE(churned) SCENE(unprompted) SCENE(mixed)
  SCENE(idle_tail) SCENE(undisturbed) SCENE(guarded) SCENE(forking_thread) SCENE(cost_of_reading)
  return argc;
}
