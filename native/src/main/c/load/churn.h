/* The churn preset: each thread frees and refills a random one of its own blocks. */
#pragma once
#include "blocks.h"

static void churn(long number) {
  void *volatile blocks[load.blocks];
  uint64_t random = first_random(number);
  for (long slot = 0; slot < load.blocks; slot++) {
    blocks[slot] = new_block(&random);
    pause_awhile();
  }
  for (long refills = (load.calls / load.threads - load.blocks) / 2; refills > 0; refills--) {
    long slot = random_below(&random, load.blocks);
    free(blocks[slot]);
    pause_awhile();
    blocks[slot] = new_block(&random);
    pause_awhile();
  }
}
