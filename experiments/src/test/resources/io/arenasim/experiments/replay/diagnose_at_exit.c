/* Preloaded into the replayer: prints malloc_stats and malloc_info on stderr as it ends. */
#include <malloc.h>
#include <stdio.h>

/* stderr has no buffer, so printing allocates nothing. */
__attribute__((destructor)) static void diagnose(void) {
  malloc_stats();
  malloc_info(0, stderr);
}
