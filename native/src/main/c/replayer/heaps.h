/* Reads glibc's own records, to say where a block lies and what the heaps hold. */
#ifndef REPLAYER_HEAPS_H
#define REPLAYER_HEAPS_H
#include <gnu/libc-version.h>
#include <link.h>
#include <malloc.h>
#include <sys/mman.h>
#include <unistd.h>
#include "real_malloc.h"
#include "script.h"

enum { WORD = sizeof(size_t), HEAP_SPAN = WORD == 8 ? 64 << 20 : 1 << 20, LEAST_PAGE = 4096 };
enum { IS_MMAPPED = 2, NON_MAIN_ARENA = 4, FLAGS = 7 };
/* Field offsets in heap_info. */
enum { HEAP_PREVIOUS = WORD, HEAP_WRITABLE = 3 * WORD };

/* Field offsets in malloc_state, which differ by version. */
static size_t arena_top, arena_next;
static size_t page;
static uintptr_t main_arena, brk_start;

static char *blocks[MAX_IDS];
/* Where each ID pointed last, be it to a mapping or to a block since freed. */
static char *pointers[MAX_IDS];
static size_t id_limit;

static uintptr_t word(uintptr_t at) { return *(uintptr_t *)at; }
static uintptr_t heap_of(uintptr_t at) { return at & -(uintptr_t)HEAP_SPAN; }

/* Before the first malloc, main_arena is the one struct whose `next` points at itself, and which
 * has one thread attached. */
static int find_main_arena(struct dl_phdr_info *lib, size_t size, void *unused) {
  (void)size, (void)unused;
  if (!strstr(lib->dlpi_name, real.library)) return 0;
  for (int i = 0; i < lib->dlpi_phnum; i++) {
    const ElfW(Phdr) *segment = &lib->dlpi_phdr[i];
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) continue;
    uintptr_t start = (lib->dlpi_addr + segment->p_vaddr + 7) & ~7ul;
    for (uintptr_t at = start; at + arena_next + 5 * WORD <= start + segment->p_filesz; at += WORD)
      if (word(at + arena_next) == at && word(at + arena_next + 2 * WORD) == 1) main_arena = at;
  }
  return 1;
}

static void learn_layout(void) {
  int minor = 0;
  sscanf(gnu_get_libc_version(), "2.%d", &minor);
  /* Two or three ints and, until 2.43, the fastbins stand before `top`. */
  arena_top = minor >= 43 ? 8 : WORD == 8 ? 96 : 56;
  arena_next = arena_top + 256 * WORD + 16;
  page = getpagesize();
  dl_iterate_phdr(find_main_arena, NULL);
  if (!main_arena) fail("this glibc's malloc_state layout is not known");
}

/* New arenas are linked in behind main_arena, so the distance back to it is the creation order. */
static int arena_number(uintptr_t arena) {
  int hops = 0;
  for (; arena != main_arena; arena = word(arena + arena_next)) hops++;
  return hops;
}

static void print_place(size_t id, uintptr_t p) {
  size_t flags = word(p - WORD), usable = malloc_usable_size((void *)p);
  if (flags & IS_MMAPPED) {
    printf("%zu mmap+0x%zx %zu\n", id, p % page, usable);
  } else if (flags & NON_MAIN_ARENA) {
    int depth = 0;
    for (uintptr_t heap = heap_of(p); (heap = word(heap + HEAP_PREVIOUS));) depth++;
    printf("%zu arena%d.%d+0x%zx %zu\n", id, arena_number(word(heap_of(p))), depth, p - heap_of(p), usable);
  } else {
    printf("%zu brk+0x%zx %zu\n", id, p - brk_start, usable);
  }
}

static size_t resident(uintptr_t start, uintptr_t end) {
  static unsigned char pages[HEAP_SPAN / LEAST_PAGE];
  size_t bytes = 0;
  for (start &= -(uintptr_t)page; start < end; start += HEAP_SPAN) {
    size_t length = end - start < HEAP_SPAN ? end - start : HEAP_SPAN;
    if (mincore((void *)start, length, pages)) fail("mincore failed");
    for (size_t i = 0; i * page < length; i++) bytes += (pages[i] & 1) * page;
  }
  return bytes;
}

/* glibc has mallinfo2 from 2.33 on. These are declared here so that any headers will do. */
struct wide_totals { size_t arena, ordblks, smblks, hblks, hblkhd, usmblks, fsmblks, uordblks, fordblks, keepcost; };
struct narrow_totals { unsigned arena, ordblks, smblks, hblks, hblkhd, usmblks, fsmblks, uordblks, fordblks, keepcost; };
extern struct wide_totals wide_mallinfo(void) __asm__("mallinfo2") __attribute__((weak));
extern struct narrow_totals narrow_mallinfo(void) __asm__("mallinfo");

static struct wide_totals totals(void) {
  if (wide_mallinfo) return wide_mallinfo();
  struct narrow_totals m = narrow_mallinfo();
  return (struct wide_totals){m.arena, m.ordblks, m.smblks, m.hblks, m.hblkhd,
                              m.usmblks, m.fsmblks, m.uordblks, m.fordblks, m.keepcost};
}

static void print_stats(void) {
  struct wide_totals m = totals();
  size_t rss = resident(brk_start, (uintptr_t)sbrk(0)), arenas = 1;
  for (uintptr_t a = word(main_arena + arena_next); a != main_arena; a = word(a + arena_next), arenas++)
    for (uintptr_t heap = heap_of(word(a + arena_top)); heap; heap = word(heap + HEAP_PREVIOUS))
      rss += resident(heap, heap + word(heap + HEAP_WRITABLE));
  for (size_t id = 0; id < id_limit; id++) {
    uintptr_t p = (uintptr_t)blocks[id], chunk = p - 2 * WORD;
    if (p && word(p - WORD) & IS_MMAPPED) rss += resident(chunk - word(chunk), chunk + (word(p - WORD) & ~FLAGS));
  }
  printf("stats arenas=%zu arena=%zu ordblks=%zu smblks=%zu hblks=%zu hblkhd=%zu fsmblks=%zu"
         " uordblks=%zu fordblks=%zu keepcost=%zu rss=%zu\n",
         arenas, m.arena, m.ordblks, m.smblks, m.hblks, m.hblkhd, m.fsmblks, m.uordblks, m.fordblks,
         m.keepcost, rss);
}

#endif
