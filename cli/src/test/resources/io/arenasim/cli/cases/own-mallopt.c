/* Sets M_ARENA_MAX to its argument; then jobs of uneven size run two at a time. */
#include "case.h"

enum { THREADS = 12, RESTARTS = 8, N = 4000 };
static pthread_barrier_t up;
static sem_t loading;
static void *job(void *arg) {
  unsigned seed = (long)arg;
  void *blocks[N];
  free(get(100));
  pthread_barrier_wait(&up);
  int n = rand_r(&seed) % 5 ? N / 16 : N;
  sem_wait(&loading);
  for (int i = 0; i < n; i++) blocks[i] = get(1100 + rand_r(&seed) % 6000);
  get(9000); /* kept over restarts */
  usleep(5000);
  for (int i = 0; i < n; i++) free(blocks[i]);
  sem_post(&loading);
  pthread_barrier_wait(&up);
  return NULL;
}
int main(int argc, char **argv) {
  pthread_t t[THREADS];
  if (argc > 1) mallopt(M_ARENA_MAX, atoi(argv[1]));
  pthread_barrier_init(&up, NULL, THREADS);
  sem_init(&loading, 0, 2);
  for (long r = 0; r < RESTARTS; r++) {
    for (long i = 0; i < THREADS; i++) pthread_create(&t[i], NULL, job, (void *)(r * 7919 + i * 104729));
    for (int i = 0; i < THREADS; i++) pthread_join(t[i], NULL);
    usleep(100000);
  }
  show("idle");
}
