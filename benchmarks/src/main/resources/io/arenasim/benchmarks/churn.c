/* The churn preset, natively: each thread frees and refills a random one of its 64 blocks.
 *
 *   churn THREADS CALLS MIN_BYTES MAX_BYTES     prints the wall time in nanoseconds
 */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SLOTS = 64, MAX_THREADS = 1024 };

static long refills, min_bytes, size_count;
static pthread_barrier_t gate;

static void *work(void *number) {
  void *volatile blocks[SLOTS] = {0};
  uint64_t state = 0x9e3779b97f4a7c15u * ((uintptr_t)number + 1);
  pthread_barrier_wait(&gate);
  for (long i = 0; i < refills; i++) {
    state ^= state << 13, state ^= state >> 7, state ^= state << 17;
    free(blocks[state % SLOTS]);
    blocks[state % SLOTS] = malloc(min_bytes + ((state >> 32) * size_count >> 32));
  }
  /* No thread exits early, or a late starter would take over its arena. */
  pthread_barrier_wait(&gate);
  return NULL;
}

int main(int argc, char **argv) {
  long threads = argc == 5 ? atol(argv[1]) : 0;
  if (threads < 1 || threads > MAX_THREADS) return fputs("usage: churn THREADS CALLS MIN MAX\n", stderr), 2;
  refills = atol(argv[2]) / threads / 2;
  min_bytes = atol(argv[3]);
  size_count = atol(argv[4]) - min_bytes + 1;
  pthread_t handles[MAX_THREADS];
  struct timespec start, end;
  pthread_barrier_init(&gate, NULL, threads);
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (long t = 0; t < threads; t++)
    if (pthread_create(&handles[t], NULL, work, (void *)t)) return 1;
  for (long t = 0; t < threads; t++) pthread_join(handles[t], NULL);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%ld\n", (end.tv_sec - start.tv_sec) * 1000000000 + end.tv_nsec - start.tv_nsec);
  return 0;
}
