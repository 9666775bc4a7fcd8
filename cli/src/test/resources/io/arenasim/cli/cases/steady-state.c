/* Frees its large inputs after the mmap threshold has risen, and then serves for a long time. */
#include "case.h"

enum { N = 400 };
int main(void) {
  static void *input[N], *entry[N];
  free(get(1 << 20)); /* a configuration file */
  for (int i = 0; i < N; i++) {
    input[i] = get(256 << 10);
    entry[i] = get(2000);
  }
  usleep(100000);
  for (int i = 0; i < N; i++) free(input[i]);
  for (int request = 0; request < 300; request++) {
    free(get(4000));
    usleep(10000);
  }
  show("serving");
  for (int i = 0; i < N; i++) free(entry[i]); /* a clean shutdown */
}
