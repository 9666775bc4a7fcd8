/* Maps 200 MiB by itself, as a JVM or a compiler does. */
#include "case.h"

int main(void) {
  memset(mmap(NULL, 200 << 20, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 1, 200 << 20);
  free(malloc(1 << 20)); /* Raises the mmap threshold. */
  char *block = memset(malloc(900 << 10), 1, 900 << 10);
  malloc(100);
  free(block);
  usleep(500000);
  memset(malloc(1 << 20), 1, 1 << 20);
  show("end");
}
