/* Eight threads take turns, under a mutex, to hold one block of 8 MiB. */
#include "case.h"

static pthread_mutex_t one_at_a_time = PTHREAD_MUTEX_INITIALIZER;
static void *job(void *arg) {
  for (int i = 0; i < 20; i++) {
    pthread_mutex_lock(&one_at_a_time);
    void *tile = get(8 << 20);
    free(tile);
    pthread_mutex_unlock(&one_at_a_time);
    usleep(1000);
  }
  return NULL;
}
int main(void) {
  pthread_t t[8];
  /* pthread_create allocates too. With one arena, that could land behind a block and split the heap. */
  pthread_mutex_lock(&one_at_a_time);
  for (int i = 0; i < 8; i++) pthread_create(&t[i], NULL, job, NULL);
  pthread_mutex_unlock(&one_at_a_time);
  for (int i = 0; i < 8; i++) pthread_join(t[i], NULL);
  show("end");
}
