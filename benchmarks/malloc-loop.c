/* malloc-loop THREADS CALLS [BYTES]: each thread frees random slots and refills them with blocks of
 * BYTES to twice as many (64 by default); prints the wall time. */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SLOTS = 64, MAX_THREADS = 1024 };
static long refills_per_thread;
static unsigned least_bytes = 64;

static void *refill(void *unused) {
  void *volatile slots[SLOTS] = {0};
  unsigned random = 1;
  for (long i = 0; i < refills_per_thread; i++) {
    random = random * 1664525 + 1013904223;
    unsigned slot = (random >> 24) % SLOTS;
    free(slots[slot]);
    slots[slot] = malloc(least_bytes + (random >> 12) % least_bytes);
  }
  return unused;
}

static long now_ns(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec * 1000000000L + now.tv_nsec;
}

int main(int argc, char **argv) {
  static pthread_t threads[MAX_THREADS];
  int count = argc == 3 || argc == 4 ? atoi(argv[1]) : 0;
  if (argc == 4) least_bytes = atoi(argv[3]);
  if (count < 1 || count > MAX_THREADS || !least_bytes) return fputs("usage: malloc-loop THREADS CALLS [BYTES]\n", stderr), 2;
  refills_per_thread = atol(argv[2]) / 2 / count;
  long start_ns = now_ns();
  for (int i = 0; i < count; i++) pthread_create(&threads[i], NULL, refill, NULL);
  for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
  printf("elapsed_ns %ld\n", now_ns() - start_ns);
}
