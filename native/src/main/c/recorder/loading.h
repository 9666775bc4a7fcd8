/* Finds glibc's functions and sets the library up. */
#pragma once
#include "deep_binding.h"
#include "malloc_calls.h"
#include "process_calls.h"

#define MALLOC_FUNCTIONS(X)                                                           \
  X(malloc) X(calloc) X(realloc) X(memalign) X(aligned_alloc) X(valloc) X(pvalloc) \
  X(posix_memalign) X(malloc_trim) X(mallopt) X(free)
#define PROCESS_FUNCTIONS(X) X(pthread_create) X(daemon) X(dlclose) X(execve) X(execvpe) X(execv) X(execvp)

/* The plain names stand for whichever definition comes first in the process. These are ours. */
#pragma GCC diagnostic push
#if __GNUC__ >= 9
#pragma GCC diagnostic ignored "-Wmissing-attributes"
#endif
#define DECLARE_OWN(name) static __typeof__(name) own_##name __attribute__((alias(#name)));
MALLOC_FUNCTIONS(DECLARE_OWN)
#pragma GCC diagnostic pop

static bool is_in_glibc(void *function) {
  Dl_info library, glibc;
  return dladdr(function, &library) && dladdr((void *)gnu_get_libc_version, &glibc) &&
         library.dli_fbase == glibc.dli_fbase;
}

static void redirect_deep_bindings(void) {
  struct symbol_table glibc = {0};
  dl_iterate_phdr(read_if_glibc, &glibc);
#define REDIRECT(name) redirect(&glibc, #name, (void *)own_##name);
  MALLOC_FUNCTIONS(REDIRECT)
}

/* Runs once, from the first call or the constructor, and so before there is a second thread. */
static void load(void) {
#define FIND_NEXT(name) next.name = (__typeof__(next.name))dlsym(RTLD_NEXT, #name);
#define FIND_REAL(name) found.name = (__typeof__(real.name))dlsym(RTLD_NEXT, #name);
  PROCESS_FUNCTIONS(FIND_NEXT)
  /* All at once, or an old dlsym would take memory from the heap halfway through. */
  __typeof__(real) found;
  MALLOC_FUNCTIONS(FIND_REAL)
  real = found;
  is_glibcs = is_in_glibc((void *)real.malloc);
  read_environment();
  if (!*settings.first_path) return warn("ARENASIM_RECORD", "names no file, so nothing is recorded");
  if (pthread_key_create(&exit_key, on_thread_exit)) return;
  prepare_process();
  if (is_glibcs) redirect_deep_bindings();
}

__attribute__((constructor)) static void on_program_start(void) {
  if (!start_undisturbed()) return;
  /* An allocator inside the executable comes before this library, and so would get this call. */
  int saved_errno = errno;
  void (*volatile programs_free)(void *) = free;
  programs_free(NULL);
  if (!self.saw_free_of_null) note_own_allocator();
  errno = saved_errno;
}
