/* The way to glibc's own malloc, past the functions of the same names in pool.h. */
#ifndef REPLAYER_REAL_MALLOC_H
#define REPLAYER_REAL_MALLOC_H
#include <dlfcn.h>
#include <stdint.h>
#include "script.h"

extern void *__libc_malloc(size_t), *__libc_calloc(size_t, size_t);
extern void *__libc_realloc(void *, size_t), *__libc_memalign(size_t, size_t);
extern void __libc_free(void *);

/* It is in libc from 2.34 on, and only those versions have a debugging library. */
#pragma weak dlvsym

#if defined __aarch64__
#define FIRST_VERSION "GLIBC_2.17"
#elif defined __i386__
#define FIRST_VERSION "GLIBC_2.0"
#else
#define FIRST_VERSION "GLIBC_2.2.5"
#endif

static struct {
  const char *library;
  void *(*malloc)(size_t), *(*calloc)(size_t, size_t);
  void *(*realloc)(void *, size_t), *(*memalign)(size_t, size_t);
  void (*free)(void *);
} real = {"libc.so", __libc_malloc, __libc_calloc, __libc_realloc, __libc_memalign, __libc_free};

/* The preloaded library holds a whole malloc of its own, which MALLOC_CHECK_ turns on. */
static void use_debug_library(void) {
  if (!dlvsym) fail("this glibc has no debugging library");
  real.library = "libc_malloc_debug.so";
  real.malloc = dlvsym(RTLD_NEXT, "malloc", FIRST_VERSION);
  real.calloc = dlvsym(RTLD_NEXT, "calloc", FIRST_VERSION);
  real.realloc = dlvsym(RTLD_NEXT, "realloc", FIRST_VERSION);
  real.memalign = dlvsym(RTLD_NEXT, "memalign", FIRST_VERSION);
  real.free = dlvsym(RTLD_NEXT, "free", FIRST_VERSION);
}

#endif
