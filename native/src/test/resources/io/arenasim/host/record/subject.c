/* subject SCENE [ARGUMENT]: programs for the recorder's tests. Odd sizes mark the calls of interest. */
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <malloc.h>
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

static void *volatile kept;
static char **arguments;
static pthread_key_t key;

static void churn(int calls) {
  for (int i = 0; i < calls; i++) free(kept = malloc(101));
}

static void before_constructors(int argc, char **argv, char **envp) {
  if (argc > 1 && !strcmp(argv[1], "early")) kept = malloc(111);
}
__attribute__((section(".preinit_array"), used)) static __typeof__(before_constructors) *early = before_constructors;

static int family(void) {
  void *volatile block = malloc(24), *aligned;
  volatile size_t huge = (size_t)1 << 63;
  kept = calloc(3, 100);
  block = realloc(block, 5000);
  block = reallocarray(block, 10, 700);
  kept = realloc(block, huge);
  kept = realloc(block, 0);
  kept = memalign(65536, 10);
  kept = aligned_alloc(64, 128);
  if (posix_memalign(&aligned, 3, 1) != EINVAL || posix_memalign(&aligned, 32, 33)) return 1;
  kept = valloc(1);
  kept = pvalloc(4097);
  errno = 0;
  kept = malloc(huge);
  free(aligned);
  if (errno != ENOMEM) return 1;
  mallopt(M_TRIM_THRESHOLD, -1);
  mallopt(M_PERTURB, 0);
  malloc_trim(7);
  return 0;
}

static int refused(void) {
  setrlimit(RLIMIT_AS, &(struct rlimit){1 << 30, 1 << 30});
  return (kept = malloc((size_t)1 << 31)) != NULL;
}

/* Blocks change hands all the time, so that addresses are reused across threads at once. */
static void *swap_blocks(void *unused) {
  static void *shared[8];
  for (unsigned i = 0; i < 20000; i++) {
    void *block = __atomic_exchange_n(&shared[i % 8], NULL, __ATOMIC_ACQ_REL);
    block = realloc(block, 2001 + i % 7 * 1000);
    free(__atomic_exchange_n(&shared[i * 3 % 8], block, __ATOMIC_ACQ_REL));
  }
  return unused;
}

static int run_threads(void *(*body)(void *), int count) {
  pthread_t threads[count];
  for (int i = 0; i < count; i++) pthread_create(&threads[i], NULL, body, NULL);
  for (int i = 0; i < count; i++) pthread_join(threads[i], NULL);
  return 0;
}

static void *leave_to_destructor(void *unused) {
  pthread_setspecific(key, malloc(121));
  return unused;
}

static int turnover(void) {
  pthread_key_create(&key, free);
  for (int i = 0; i < 300; i++) run_threads(leave_to_destructor, 1);
  return 0;
}

static int forks(void) {
  kept = malloc(131);
  if (!fork()) {
    free(kept);
    kept = malloc(141);
    _exit(0);
  }
  wait(NULL);
  kept = malloc(151);
  return execl(arguments[0], arguments[0], "early", NULL);
}

static int child(void) {
  int status;
  if (!fork()) exit(!(kept = malloc(1)));
  return wait(&status) < 0 || status;
}

static int killed(void) {
  churn(5000);
  return raise(SIGKILL);
}

static int full(void) {
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){20000, 20000});
  churn(50000);
  return 0;
}

static int daemonise(void) {
  churn(1);
  int fd = open(arguments[2], O_WRONLY | O_CREAT, 0600);
  dup2(fd, 1000);
  churn(5000);
  return fd != 3;
}

int main(int argc, char **argv) {
  arguments = argv;
#define SCENE(name) if (!strcmp(argv[1], #name)) return name();
  SCENE(family) SCENE(refused) SCENE(turnover) SCENE(forks) SCENE(child)
  SCENE(killed) SCENE(full) SCENE(daemonise)
  return strcmp(argv[1], "threads") ? 0 : run_threads(swap_blocks, 4);
}
