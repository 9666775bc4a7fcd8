#include <stdlib.h>

void *volatile kept;

int work(void) {
  for (int i = 0; i < 100; i++) kept = malloc(1001);
  free(kept);
  return 0;
}
