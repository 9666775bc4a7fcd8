/* The functions that start and end threads, programs and libraries, interposed. */
#pragma once
#include "threads.h"

/* Looked up in advance, since dlsym may allocate and is not safe after a vfork. */
static struct {
  __typeof__(pthread_create) *pthread_create;
  __typeof__(daemon) *daemon;
  __typeof__(dlclose) *dlclose;
  __typeof__(execve) *execve, *execvpe;
  __typeof__(execv) *execv, *execvp;
} next;

static void ensure_loaded(void) {
  if (!real.free) start_undisturbed();
}

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*routine)(void *),
                   void *argument) {
  ensure_loaded();
  struct thread_start *start = is_recording() ? take_thread_start(routine, argument) : NULL;
  if (!start) return next.pthread_create(thread, attributes, routine, argument);
  int error = next.pthread_create(thread, attributes, run_thread, start);
  if (error) STORE(start->routine, NULL);
  return error;
}

int daemon(int keeps_folder, int keeps_streams) {
  ensure_loaded();
  self.is_daemonising = true;
  int result = next.daemon(keeps_folder, keeps_streams);
  self.is_daemonising = false;
  if (is_recording()) __sync_fetch_and_and(&process->header->flags, ~ENDED); /* If the fork failed. */
  return result;
}

int dlclose(void *library) {
  ensure_loaded();
  int result = next.dlclose(library);
  forget_unloaded_modules();
  return result;
}

/* Changes no state of ours, since the caller may be a vfork child. */
static void tell_watcher(enum request_kind kind, const char *program) {
  int saved_errno = errno;
  ensure_loaded();
  if (is_recording() && program) send_request(kept_fd(&connection), kind, program, &(struct passed_fds){0});
  errno = saved_errno;
}

static int after_failed_exec(int result) { return tell_watcher(EXEC_FAILED, ""), result; }

int execve(const char *path, char *const arguments[], char *const variables[]) {
  tell_watcher(EXECUTING, path);
  return after_failed_exec(next.execve(path, arguments, variables));
}

int execvpe(const char *name, char *const arguments[], char *const variables[]) {
  tell_watcher(EXECUTING, name);
  return after_failed_exec(next.execvpe(name, arguments, variables));
}

int execv(const char *path, char *const arguments[]) {
  tell_watcher(EXECUTING, path);
  return after_failed_exec(next.execv(path, arguments));
}

int execvp(const char *name, char *const arguments[]) {
  tell_watcher(EXECUTING, name);
  return after_failed_exec(next.execvp(name, arguments));
}

void _exit(int status) {
  on_program_end();
  for (;;) syscall(SYS_exit_group, status);
}

void _Exit(int status) { _exit(status); }
