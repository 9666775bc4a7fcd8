/* The xmalloc preset: half of the threads allocate batches, and the others free them. */
#pragma once
#include "blocks.h"
#include <string.h>

enum { BACKLOG = 100 };

struct condition {
  pthread_cond_t variable;
  long waiters;
};

static struct {
  pthread_mutex_t lock;
  struct condition has_room, has_batch;
  long sent, received;
  void *blocks[BACKLOG * MAX_BLOCKS];
} queue;

static long batches_each(void) { return load.calls / load.blocks / load.threads; }

static void **place_of(long batch) { return queue.blocks + batch % BACKLOG * load.blocks; }

/* Only sleeps inside malloc are to be counted, as in the model. */
static void await(struct condition *condition) {
  long before = own_sleeps();
  condition->waiters++;
  pthread_cond_wait(&condition->variable, &queue.lock);
  condition->waiters--;
  sleeps -= own_sleeps() - before;
}

/* A signal can sleep too: it may wait for threads that earlier signals woke. */
static void unlock_queue_and_signal(struct condition *condition) {
  bool is_awaited = condition->waiters > 0;
  pthread_mutex_unlock(&queue.lock);
  if (!is_awaited) return;
  long before = own_sleeps();
  pthread_cond_signal(&condition->variable);
  sleeps -= own_sleeps() - before;
}

static void lock_queue(void) {
  if (pthread_mutex_trylock(&queue.lock) == 0) return;
  long before = own_sleeps();
  pthread_mutex_lock(&queue.lock);
  sleeps -= own_sleeps() - before;
}

static void produce(long number) {
  void *batch[load.blocks];
  uint64_t random = first_random(number);
  for (long left = batches_each(); left > 0; left--) {
    for (long i = 0; i < load.blocks; i++) {
      batch[i] = new_block(&random);
      pause_awhile();
    }
    lock_queue();
    while (queue.sent - queue.received == BACKLOG) await(&queue.has_room);
    memcpy(place_of(queue.sent++), batch, sizeof batch);
    unlock_queue_and_signal(&queue.has_batch);
  }
}

static void consume(void) {
  void *batch[load.blocks];
  for (long left = batches_each(); left > 0; left--) {
    lock_queue();
    while (queue.sent == queue.received) await(&queue.has_batch);
    memcpy(batch, place_of(queue.received++), sizeof batch);
    unlock_queue_and_signal(&queue.has_room);
    for (long i = 0; i < load.blocks; i++) {
      free(batch[i]);
      pause_awhile();
    }
  }
}

/* With an odd count, the last thread has no partner and stays idle. */
static void produce_or_consume(long number) {
  if (number < load.threads / 2)
    produce(number);
  else if (number < load.threads / 2 * 2)
    consume();
}
