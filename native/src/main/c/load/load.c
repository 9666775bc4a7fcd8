/* Runs the churn or the xmalloc preset on the real malloc, and prints what that took.
 *
 *   load churn|xmalloc CPUS THREADS CALLS MIN_BYTES MAX_BYTES BLOCKS PAUSE_NS
 *
 * BLOCKS is churn's slots, or xmalloc's batch. The output is "KEY VALUE" lines. */
#define _GNU_SOURCE
#include "churn.h"
#include "xmalloc.h"
#include <string.h>

int main(int argc, char **argv) {
  if (argc != 9 || !read_load(argv + 2)) {
    fputs("usage: load churn|xmalloc CPUS THREADS CALLS MIN_BYTES MAX_BYTES BLOCKS PAUSE_NS\n", stderr);
    return 2;
  }
  run_workers(strcmp(argv[1], "xmalloc") == 0 ? produce_or_consume : churn);
  return 0;
}
