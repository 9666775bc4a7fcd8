/* calloc clears heap memory, but leaves a fresh mapping untouched. */
#include "case.h"

int main(void) {
  char *tables[16];
  free(malloc(16 << 20)); /* Raises the mmap threshold. */
  for (int round = 0; round < 2; round++) {
    for (int i = 0; i < 16; i++) tables[i] = calloc(1, 8 << 20), tables[i][i << 12] = 1;
    if (round == 0) malloc(200000); /* Keeps the heap from shrinking. */
    usleep(20000);
    for (int i = 0; i < 16; i++) free(tables[i]);
  }
  show("end");
}
