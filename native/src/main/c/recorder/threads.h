/* Gives each thread a log at its first call, and records its exit. */
#pragma once
#include "process.h"

enum { DESTRUCTOR_ROUNDS = 4, MAX_STARTING_THREADS = 1024 };

static pthread_key_t exit_key;

/* glibc has then shut malloc down for this thread, and frees only the remains of other threads. */
static bool has_exited(void) { return self.destructor_rounds == DESTRUCTOR_ROUNDS; }

static bool is_dead(pid_t tid) { return tid && syscall(SYS_tgkill, process->pid, tid, 0) && errno == ESRCH; }

/* Threads that glibc starts by itself, as for thrd_create, can end unseen. Each new one checks one. */
static void end_if_dead(void) {
  static uint32_t turn;
  uint32_t logs = process->last_log % MAX_LOGS;
  struct log *log = logs ? &process->logs[1 + FETCH_ADD(turn, 1) % logs] : NULL;
  pid_t tid = log ? LOAD(log->tid) : 0;
  if (!is_dead(tid) || !SWAP_IF(log->tid, tid, 0)) return;
  append_exit(log);
  STORE(log->exiting_tid, tid);
}

/* The log is free for another thread as soon as this one is dead. */
static void give_up(struct log *log) {
  STORE(log->tid, 0);
  STORE(log->exiting_tid, syscall(SYS_gettid));
}

static struct log *take_log(void) {
  if (syscall(SYS_gettid) == process->pid) return process->logs;
  if (!has_exited()) pthread_setspecific(exit_key, &self);
  end_if_dead();
  for (uint32_t number = process->last_log % MAX_LOGS; number > 0; number--) {
    struct log *log = &process->logs[number];
    pid_t tid = LOAD(log->exiting_tid);
    if (is_dead(tid) && SWAP_IF(log->exiting_tid, tid, 0)) {
      log->exit_record = NULL;
      return log;
    }
  }
  uint32_t number = FETCH_ADD(process->last_log, 1) + 1;
  if (number < MAX_LOGS) return &process->logs[number];
  stop_recording(process->header, EAGAIN);
  return NULL;
}

static void join_recording(void) {
  self.log = take_log();
  self.generation = generation;
  if (!self.log) return;
  if (has_exited()) give_up(self.log);
  else STORE(self.log->tid, syscall(SYS_gettid));
  /* The first call has not reached glibc yet, so the heap will begin at the present break. */
  SWAP_IF(table->summary.heap_start, 0, syscall(SYS_brk, 0L));
  SWAP_IF(process->header->break_start, 0, table->summary.heap_start);
}

static struct log *resume(void) {
  if (!start()) return NULL;
  if (!self.log || self.generation != generation) {
    join_recording();
  } else if (self.guard) {
    if (!was_abandoned()) return FETCH_ADD(process->header->lost_calls, 1), NULL;
    FETCH_ADD(process->growing_streams, 1);
    if (is_recording()) recover(self.log);
    FETCH_ADD(process->growing_streams, -1);
  }
  self.guard = NULL;
  return self.log;
}

static SLOW_PATH struct log *attach(void) {
  if (self.is_starting || (real.free && (!process || process->phase == STOPPED))) return NULL;
  struct undisturbed before = begin_undisturbed();
  self.is_starting = true;
  struct log *log = resume();
  self.is_starting = false;
  end_undisturbed(before);
  return log;
}

/* This thread's log, or NULL if the call is not to be recorded. */
static FAST_PATH struct log *enter(void) {
  bool is_ready =
      self.log && LOAD(process->phase) == RECORDING && self.generation == generation && !self.guard;
  return is_ready && !LOAD(process->header->stop_cause) ? self.log : attach();
}

/* Asks to be called again until the last round, and so comes after the program's own destructors. */
static void on_thread_exit(void *value) {
  if (++self.destructor_rounds < DESTRUCTOR_ROUNDS) pthread_setspecific(exit_key, value);
  struct log *log = self.log && is_recording() ? enter() : NULL;
  if (!log || log->exit_record) return;
  struct undisturbed before = begin_undisturbed();
  append_exit(log);
  give_up(log);
  end_undisturbed(before);
}

/* Every new thread must get the destructor, since its first call may come after the last round. */
static struct thread_start {
  void *(*routine)(void *), *argument;
} thread_starts[MAX_STARTING_THREADS];

static void *run_thread(void *slot) {
  struct thread_start *start = slot, own = *start;
  STORE(start->routine, NULL);
  pthread_setspecific(exit_key, &self);
  return own.routine(own.argument);
}

static struct thread_start *take_thread_start(void *(*routine)(void *), void *argument) {
  for (struct thread_start *start = thread_starts; start < thread_starts + MAX_STARTING_THREADS; start++)
    if (!LOAD(start->routine) && SWAP_IF(start->routine, NULL, routine))
      return start->argument = argument, start;
  return NULL;
}
