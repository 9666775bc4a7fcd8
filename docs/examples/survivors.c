/* A service that holds 40 MiB and keeps 100 MiB resident. Each worker builds its answer in 15 MiB of
 * scratch memory, notes 48 bytes about it, and frees the scratch. With the argument "mended", the
 * note is allocated before the scratch and not after it.
 *
 *   cc -O2 -g -pthread survivors.c -o survivors
 */
#include <pthread.h>
#include <semaphore.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { WORKERS = 4, SCRATCH_BLOCKS = 240, CATALOGUE_BLOCKS = 640, BLOCK_BYTES = 64 << 10 };

void *catalogue[CATALOGUE_BLOCKS], *notes[WORKERS], *scratch[WORKERS][SCRATCH_BLOCKS];
static sem_t served;
static bool is_mended;

static void load_catalogue(void) {
  for (int i = 0; i < CATALOGUE_BLOCKS; i++) catalogue[i] = memset(malloc(BLOCK_BYTES), 1, BLOCK_BYTES);
}

static void remember(long worker) { notes[worker] = memset(malloc(48), 1, 48); }

static void *serve(void *number) {
  long worker = (long)number;
  if (is_mended) remember(worker);
  for (int i = 0; i < SCRATCH_BLOCKS; i++) scratch[worker][i] = memset(malloc(BLOCK_BYTES), 1, BLOCK_BYTES);
  if (!is_mended) remember(worker);
  for (int i = 0; i < SCRATCH_BLOCKS; i++) free(scratch[worker][i]);
  sem_post(&served);
  pause();
  return NULL;
}

int main(int argc, char **argv) {
  is_mended = argc > 1 && !strcmp(argv[1], "mended");
  sem_init(&served, 0, 0);
  load_catalogue();
  for (long worker = 0; worker < WORKERS; worker++) {
    pthread_t thread;
    pthread_create(&thread, NULL, serve, (void *)worker);
    sem_wait(&served);
  }
  sleep(1);
}
