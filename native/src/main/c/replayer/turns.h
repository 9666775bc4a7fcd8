/* Runs each call on a real thread of its number, one thread at a time. */
#ifndef REPLAYER_TURNS_H
#define REPLAYER_TURNS_H
#include <pthread.h>
#include <semaphore.h>
#include "malloc_calls.h"
#include "own_calls.h"
#include "script.h"

enum { STACK = 128 << 10 };

static struct { pthread_t handle; sem_t turn; int running; void *stack; } threads[MAX_THREADS];
static sem_t main_turn;
static int limited;

static void run_call(void) {
  if (!run_own_call()) run_malloc_call();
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

static void run_trace(void) {
  sem_init(&main_turn, 0, 0);
  while (more) {
    if (call.thread) {
      hand_over(call.thread);
    } else {
      if (!is("exit")) run_call();
      read_call();
    }
  }
}

#endif
