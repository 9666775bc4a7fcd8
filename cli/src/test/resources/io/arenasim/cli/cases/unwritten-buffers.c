/* Allocates 300 MiB from the heap, and writes little of it. */
#include "case.h"

/* Each connection reserves 1 MiB and uses 4 KiB of it. */
int main(void) {
  static char *buffer[300];
  free(get(2 << 20));
  for (int i = 0; i < 300; i++) {
    buffer[i] = memset(malloc(1 << 20), 1, 4096);
    get(2000);
  }
  usleep(50000);
  for (int i = 0; i < 300; i++) free(buffer[i]);
  usleep(50000);
  show("end");
}
