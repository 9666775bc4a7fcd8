/* Finds the thread-local variable in which glibc keeps a thread's arena, for it is not exported.
 * A thread allocates from the arena that is there, and gets a new one if none is. */
#pragma once
#include <link.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

/* Of glibc's own struct, only the first member is used. */
struct arena {
  _Atomic int lock;
};

/* A heap is aligned to its greatest size, and begins with the address of its arena. */
#define HEAP_BYTES (sizeof(long) == 8 ? 64 << 20 : 1 << 20)

static _Thread_local char thread_base;
static intptr_t slot_offset;

static inline struct arena *volatile *arena_slot(void) {
  return (struct arena *volatile *)((intptr_t)&thread_base + slot_offset);
}

static int find_slot_in(struct dl_phdr_info *library, size_t info_bytes, void *arena) {
  (void)info_bytes;
  if (!strstr(library->dlpi_name, "/libc.so")) return 0;
  void **words = library->dlpi_tls_data;
  for (int header = 0; header < library->dlpi_phnum; header++) {
    if (library->dlpi_phdr[header].p_type != PT_TLS) continue;
    for (size_t i = 0; i < library->dlpi_phdr[header].p_memsz / sizeof *words; i++)
      if (words[i] == arena) slot_offset = (intptr_t)&words[i] - (intptr_t)&thread_base;
  }
  return 1;
}

/* Call this in a new thread. Its arena is then forgotten, so that no other thread inherits it. */
static void *find_arena_slot(void *unused) {
  void *volatile block = malloc(4096);
  dl_iterate_phdr(find_slot_in, *(void **)((uintptr_t)block & -(uintptr_t)HEAP_BYTES));
  if (slot_offset != 0) *arena_slot() = NULL;
  return unused;
}
