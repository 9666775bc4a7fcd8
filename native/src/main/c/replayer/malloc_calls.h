/* The calls of the malloc family. */
#ifndef REPLAYER_MALLOC_CALLS_H
#define REPLAYER_MALLOC_CALLS_H
#include "heaps.h"
#include "pool.h"
#include "script.h"

static int misuse;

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
    printf("%zu at+0x%zx\n", id, (uintptr_t)p % page);
    return;
  }
  for (size_t i = 0; i < size; i += page) ((volatile char *)p)[i] = 1;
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

static void run_malloc_call(void) {
  if (is("stats")) return print_stats();
  if (is("trim")) return (void)printf("trim %d\n", malloc_trim(arg(0)));
  if (is("mallopt")) return (void)printf("mallopt %d\n", mallopt(mallopt_parameter(call.arg[0]), (int)arg(1)));
  size_t id = id_in(call.arg[0]);
  if (is("malloc")) return keep(id, real.malloc(arg(1)), arg(1));
  if (is("calloc")) return keep(id, real.calloc(arg(1), arg(2)), arg(1) * arg(2));
  if (is("memalign")) return keep(id, real.memalign(arg(1), arg(2)), arg(2));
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
    return keep(id, real.realloc(old, arg(1)), arg(1));
  }
  if (!is("free")) fail("unknown call");
  blocks[id] = NULL;
  real.free(misuse ? pointers[id] : old);
}

#endif
