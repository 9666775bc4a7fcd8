/* Workers take turns to allocate many small blocks, and free every one. */
#include "case.h"

enum { THREADS = 12, CALLS = 14, ROWS = 12000 };
static sem_t go[THREADS], done;
static void *rows[ROWS];
static void *worker(void *arg) {
  unsigned seed = (long)arg;
  for (;;) {
    sem_wait(&go[(long)arg]);
    for (int i = 0; i < ROWS; i++) rows[i] = get(16 + rand_r(&seed) % 480);
    for (int i = ROWS - 1; i >= 0; i--) free(rows[i]);
    sem_post(&done);
  }
}
int main(void) {
  pthread_t t;
  for (long i = 0; i < THREADS; i++) pthread_create(&t, NULL, worker, (void *)i);
  for (int c = 0; c < CALLS; c++) {
    sem_post(&go[c % THREADS]);
    sem_wait(&done);
    usleep(50000);
  }
  show("idle");
}
