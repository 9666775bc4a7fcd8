/* Three workers inherit a heap full of free chunks. With TRIM set, it is trimmed first. */
#include "case.h"

enum { N = 40000 };
static void *app[N], *request[N];
int main(void) {
  for (int i = 0; i < N; i++) app[i] = get(2000);
  for (int i = 0; i < N; i++)
    if (i % 100) free(app[i]); /* start-up garbage */
  if (getenv("TRIM")) malloc_trim(0);
  for (int w = 0; w < 3; w++)
    if (fork() == 0) {
      for (int r = 0; r < 5; r++) {
        for (int i = 0; i < 5000; i++) request[i] = get(2000);
        for (int i = 0; i < 5000; i++) free(request[i]);
        usleep(20000);
      }
      show("worker");
      exit(0);
    }
  while (wait(NULL) > 0) {}
}
