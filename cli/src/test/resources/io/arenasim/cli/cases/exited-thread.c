/* A thread frees nearly all that it allocated and exits; then main needs twice as much. */
#include "case.h"

enum { N = 100000 };
static void *blocks[3 * N], *result;
static void *shard(void *arg) {
  for (int i = 0; i < N; i++) blocks[i] = get(300);
  result = get(2000);
  for (int i = 0; i < N; i++) free(blocks[i]);
  return NULL;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, shard, NULL);
  pthread_join(t, NULL);
  if (getenv("TRIM")) malloc_trim(0);
  usleep(100000);
  for (int i = 0; i < 2 * N; i++) blocks[i] = get(300);
  usleep(100000);
  show("second pass");
  for (int i = 0; i < 2 * N; i++) free(blocks[i]);
}
