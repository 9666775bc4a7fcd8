/* Allocates and frees one aligned frame at a time, and keeps a small result of each. */
#include "case.h"

int main(void) {
  int by_hand = getenv("PLAIN") != NULL;
  for (int i = 0; i < 100; i++) {
    void *frame;
    if (by_hand) frame = malloc((4 << 20) + 64);
    else if (posix_memalign(&frame, 64, 4 << 20)) return 1;
    memset(frame, 1, 4 << 20);
    get(40 + i % 3 * 16); /* a result, kept */
    usleep(5000);
    free(frame);
  }
  show("end");
}
