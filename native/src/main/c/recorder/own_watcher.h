/* Starts the watcher from within the program, where `arenasim record` has not. */
#pragma once
#include "../watcher/watch.h"
#include "environment.h"

#include <sys/prctl.h>
#include <sys/wait.h>

/* A fork that runs no handlers, and whose end sends no signal and is hidden from a plain wait. */
static pid_t fork_unseen(void) {
  pid_t pid = syscall(SYS_clone, 0L, 0L, 0L, 0L, 0L);
  return pid < 0 && errno == EINVAL ? syscall(SYS_clone, (long)SIGCHLD, 0L, 0L, 0L, 0L) : pid; /* For qemu. */
}

/* Leaves the listener at descriptor 3, and nothing of the program's open. */
static int keep_only(int listener) {
  enum { LISTENER_FD = 3 };
  dup2(listener, LISTENER_FD);
  int null = open_file("/dev/null", O_RDWR);
  for (int fd = 0; fd < LISTENER_FD; fd++) dup2(null, fd);
  DIR *open_fds = opendir("/proc/self/fd");
  for (struct dirent *entry; open_fds && (entry = readdir(open_fds));) {
    int fd = atoi(entry->d_name);
    if (fd > LISTENER_FD && fd != dirfd(open_fds)) close_file(fd);
  }
  if (open_fds) closedir(open_fds);
  return LISTENER_FD;
}

/* So that ps, pidof and pkill do not take the watcher for the program. */
static void rename_as_watcher(void) {
  char **arguments = initial_arguments();
  size_t room = *arguments ? strlen(*arguments) + 1 : 0;
  for (char **argument = arguments; *argument; argument++) memset(*argument, 0, strlen(*argument));
  snprintf(*arguments, room, "arenasim-watch");
  prctl(PR_SET_NAME, "arenasim-watch");
}

static void start_own_watcher(const char *name) {
  int listener = listen_as(name), is_subreaper = 0;
  if (listener < 0) return;
  /* An orphan would come back to such a process as an ordinary child, for which it might wait. */
  prctl(PR_GET_CHILD_SUBREAPER, &is_subreaper);
  bool adopts_orphans = getpid() == 1 || is_subreaper;
  pid_t child = fork_unseen();
  if (child) {
    close_file(listener);
    if (child > 0 && !adopts_orphans) syscall(SYS_wait4, child, NULL, __WALL, NULL);
    return;
  }
  process->phase = STOPPED;
  if ((adopts_orphans || !fork_unseen()) && !chdir("/")) {
    rename_as_watcher();
    watch(keep_only(listener), settings.first_path);
  }
  syscall(SYS_exit_group, 0);
}
