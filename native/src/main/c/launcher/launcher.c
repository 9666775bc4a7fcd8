/* launcher RECORDER FILE COMMAND...: becomes COMMAND under the recorder, as if a shell had started
 * it and not a JVM. */
#define _GNU_SOURCE
#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <unistd.h>

#include "../common/url_decode.h"

int main(int argc, char **argv) {
  if (argc < 4) return 2;
  for (int i = 1; i < argc; i++) decode(argv[i]);

  /* The JVM's threads block SIGQUIT, and it cannot forward SIGKILL. */
  sigset_t quit;
  sigemptyset(&quit);
  sigaddset(&quit, SIGQUIT);
  sigprocmask(SIG_UNBLOCK, &quit, NULL);
  prctl(PR_SET_PDEATHSIG, SIGKILL);

  char *preload = argv[1], *others = getenv("LD_PRELOAD");
  if (others && asprintf(&preload, "%s:%s", argv[1], others) < 0) return 1;
  setenv("LD_PRELOAD", preload, 1);
  setenv("ARENASIM_RECORD", argv[2], 1);
  execvp(argv[3], argv + 3);
  fprintf(stderr, "arenasim: %s: %s\n", argv[3], strerror(errno));
  return 127;
}
