/* services SCENE [ARGUMENT]: programs that behave as services do. */
#include "scenes.h"

#include <linux/filter.h>
#include <linux/seccomp.h>
#include <setjmp.h>
#include <sys/prctl.h>
#include <sys/syscall.h>

enum { NOBODY = 65534, BATCH = 20 };
static char **arguments;

static int work(void) {
  for (int i = 0; i < 5000; i++) get(77);
  return 0;
}

static int works_hard(void) {
  for (int i = 0; i < 100000; i++) free(get(77));
  return 0;
}

static void close_everything(void) {
  for (int fd = 3; fd < 1100; fd++) close(fd);
}

static int drops_root(void) {
  if (fork()) return wait_for_child();
  close_everything();
  if (setuid(NOBODY)) return 1;
  return work() || (fork() ? wait_for_child() : work());
}

static int daemonises(void) {
  get(1);
  if (daemon(0, 0)) return 1;
  for (int tries = 0; tries < 6000 && access(arguments[2], F_OK); tries++) usleep(10000);
  return work();
}

static pthread_barrier_t batch;
static void *wait_for_batch(void *unused) { return pthread_barrier_wait(&batch), unused; }

static int detached(void) {
  pthread_barrier_init(&batch, NULL, BATCH + 1);
  for (int round = 0; round < 20; round++) {
    for (int i = 0; i < BATCH; i++) {
      pthread_t thread;
      pthread_create(&thread, NULL, wait_for_batch, NULL);
      pthread_detach(thread);
    }
    pthread_barrier_wait(&batch);
    usleep(2000);
  }
  return 0;
}

static void *allocate_for_ever(void *unused) {
  for (;;) free(get(20000));
  return unused;
}

static int reopens_stdin(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, allocate_for_ever, NULL);
  for (int i = 0; i < 30000; i++)
    if (close(0) || open("/dev/null", O_RDONLY)) return 1;
  return 0;
}

static void exit_at_once(int signal) { _exit(signal != SIGSYS); }

/* Ends between taking space in the file and writing it, as when another thread exits. */
static int exits_within_a_write(void) {
  struct sock_filter trap_writes[] = {
      BPF_STMT(BPF_LD | BPF_W | BPF_ABS, 0), BPF_JUMP(BPF_JMP | BPF_JEQ | BPF_K, SYS_pwritev, 0, 1),
      BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_TRAP), BPF_STMT(BPF_RET | BPF_K, SECCOMP_RET_ALLOW)};
  works_hard();
  signal(SIGSYS, exit_at_once);
  if (prctl(PR_SET_NO_NEW_PRIVS, 1, 0, 0, 0)) return 1;
  if (prctl(PR_SET_SECCOMP, SECCOMP_MODE_FILTER, &(struct sock_fprog){4, trap_writes})) return 1;
  return works_hard() + 1;
}

static sigjmp_buf timed_out;

/* Only out of the recorder: a jump out of glibc's own malloc would damage the heap. */
static void jump_out(int signal, siginfo_t *details, void *interrupted) {
#ifdef __x86_64__
  void *place = (void *)((ucontext_t *)interrupted)->uc_mcontext.gregs[REG_RIP];
#else
  void *place = (void *)((ucontext_t *)interrupted)->uc_mcontext.pc;
#endif
  Dl_info library;
  if (dladdr(place, &library) && strstr(library.dli_fname, "/recorder")) siglongjmp(timed_out, signal);
  ualarm(200, 0);
}

static int jumps_out(void) {
  sigaction(SIGALRM, &(struct sigaction){.sa_sigaction = jump_out, .sa_flags = SA_SIGINFO}, NULL);
  free(malloc(24));
  for (volatile int round = 0; round < 50; round++) {
    if (!sigsetjmp(timed_out, 1))
      for (ualarm(200, 0);;) free(malloc(24));
    get(7777);
  }
  return 0;
}

static int deep_plugin(void) { return ((int (*)(void))dlsym(dlopen(arguments[2], RTLD_NOW | RTLD_DEEPBIND), "work"))(); }

static int has_no_child(void) { return get(1) && wait(NULL) != -1; }

static int starts_bare(void) {
  if (!vfork()) _exit(execve("/bin/true", arguments, (char *[]){NULL}));
  return wait_for_child();
}

/* Tries names that do not exist first, as a search of PATH does. */
static int starts_after_misses(void) {
  if (fork()) return wait_for_child();
  for (int i = 0; i < 10; i++) execv("/no/such/program", arguments);
  return execv(arguments[0], (char *[]){arguments[0], "work", NULL});
}

/* Works until the file appears, and then goes on and starts more processes. */
static int outlives_limit(void) {
  for (int round = 0; round < 6000 && access(arguments[2], F_OK); round++, usleep(10000))
    for (int i = 0; i < 2000; i++) free(get(77));
  get(78);
  return starts_after_misses();
}

int main(int argc, char **argv) {
  arguments = argv;
  SCENE(work) SCENE(works_hard) SCENE(drops_root) SCENE(daemonises) SCENE(detached) SCENE(reopens_stdin) SCENE(jumps_out)
  SCENE(deep_plugin) SCENE(has_no_child) SCENE(starts_bare) SCENE(starts_after_misses) SCENE(outlives_limit)
  SCENE(exits_within_a_write)
  return argc;
}
