/* Frees most of its heap and then idles. With TRIM set, a thread trims every 100 ms. */
#include "case.h"

enum { N = 4000 };
static void *trimmer(void *arg) {
  for (;;) {
    usleep(100000);
    malloc_trim(0);
  }
}
int main(void) {
  static void *query[N];
  pthread_t t;
  if (getenv("TRIM")) pthread_create(&t, NULL, trimmer, NULL);
  for (int i = 0; i < N; i++) {
    query[i] = get(24000);
    if (i % 16 == 0) get(24000); /* index, kept */
  }
  usleep(500000);
  for (int i = 0; i < N; i++) free(query[i]);
  sleep(2);
  show("idle");
}
