/* The watcher is a process beside the recorded ones. It creates their files, so that they can give
 * up their rights, and measures them from outside, also while they make no call.
 *
 * When `arenasim record` has started it, it says "ready" on standard output, and "stopped CAUSE" when
 * a limit ends the recording. The end of its standard input asks for a line "running PID" for each
 * process that is still being recorded, after which it closes its output and carries on alone. */
#pragma once
#include "family.h"

#include <poll.h>

/* How long a process that was started a moment ago has to make itself known. */
#define GRACE_NS SECOND
enum { LISTENER, STARTER, FIRST_CONNECTION, MAX_POLLED = 1 << 14 };

static struct pollfd polled[MAX_POLLED];
static pid_t connected_pids[MAX_POLLED];
static size_t polled_count = FIRST_CONNECTION;

static void accept_connection(void) {
  int fd = accept4(polled[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
  if (fd < 0) return (void)poll(NULL, 0, 1); /* Out of descriptors, until a process ends. */
  struct ucred peer;
  if (polled_count == MAX_POLLED || getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &peer, &(socklen_t){sizeof peer}))
    return close_file(fd);
  setsockopt(fd, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int));
  connected_pids[polled_count] = peer.pid;
  polled[polled_count++] = (struct pollfd){fd, POLLIN, 0};
}

/* What a process said before an exec must be heard before what its successor says. */
static bool serve_all(struct pollfd *waiting) {
  enum { MOST_AT_ONCE = 256 };
  bool is_open = true;
  for (int served = 0; is_open && waiting->revents && served < MOST_AT_ONCE; served++) {
    is_open = serve(waiting->fd);
    poll(waiting, 1, 0);
  }
  return is_open;
}

/* Returns whether anyone had something to say. */
static bool serve_connections(int timeout_ms) {
  if (poll(polled, polled_count, timeout_ms) <= 0) return false;
  for (size_t i = FIRST_CONNECTION; i < polled_count; i++) {
    if (serve_all(&polled[i])) continue;
    struct member *member = find_member(connected_pids[i]);
    if (member) member->next_sample_ns = 0; /* It has probably ended. */
    close_file(polled[i].fd);
    connected_pids[i] = connected_pids[--polled_count];
    polled[i--] = polled[polled_count];
  }
  if (polled[LISTENER].revents) accept_connection();
  return true;
}

/* A child holds its parent's connection until it has a file of its own. */
static bool is_child_on_its_way(void) {
  for (size_t i = FIRST_CONNECTION; i < polled_count; i++)
    if (!find_member(connected_pids[i])) return true;
  return false;
}

static void report_running(void) {
  for (struct member *member = watcher.members, *next; member; member = next) {
    next = member->next;
    if (sample(member, false)) dprintf(STDOUT_FILENO, "running %d\n", member->pid);
    else end_member(member);
  }
  dup2(STDERR_FILENO, STDOUT_FILENO);
}

static void detach_from_starter(void) {
  struct rlimit descriptors;
  getrlimit(RLIMIT_NOFILE, &descriptors);
  descriptors.rlim_cur = descriptors.rlim_max;
  setrlimit(RLIMIT_NOFILE, &descriptors);
  setsid();
  signal(SIGPIPE, SIG_IGN);
  signal(SIGTERM, SIG_IGN); /* A service manager sends it to all, and the last look is still to come. */
  int fd = open_file("/dev/urandom", O_RDONLY);
  if (read(fd, &watcher.secret, sizeof watcher.secret) != sizeof watcher.secret) _exit(1);
  close_file(fd);
}

/* Returns when a limit is reached, or when the starter and the family have gone. */
static void watch(int listener, const char *first_path) {
  detach_from_starter();
  watcher.first_path = first_path;
  setsockopt(listener, SOL_SOCKET, SO_PASSCRED, &(int){1}, sizeof(int));
  polled[LISTENER] = (struct pollfd){listener, POLLIN, 0};
  polled[STARTER] = (struct pollfd){STDIN_FILENO, POLLIN, 0};
  dprintf(STDOUT_FILENO, "ready\n");
  uint64_t asked_ns = 0, needed_ns = now_ns(), next_review_ns = 0;
  for (uint32_t cause; now_ns() - needed_ns < GRACE_NS;) {
    if ((cause = enforce_limits())) return (void)dprintf(STDOUT_FILENO, "stopped %u\n", cause);
    uint64_t wait_ns = less(sample_next(), now_ns());
    bool was_busy = serve_connections(MIN(wait_ns + MILLISECOND - 1, SAMPLE_INTERVAL_NS) / MILLISECOND);
    if (polled[STARTER].revents) polled[STARTER].fd = -1, asked_ns = now_ns();
    /* Only with every request served is it certain that a program which has ended made none. */
    if (!was_busy && (asked_ns || now_ns() >= next_review_ns)) {
      bool is_settled = !review_awaited(asked_ns ? GRACE_NS : LOADING_NS) && !is_child_on_its_way();
      if (asked_ns && (is_settled || now_ns() - asked_ns > GRACE_NS)) report_running(), asked_ns = 0;
      next_review_ns = now_ns() + SURVEY_INTERVAL_NS;
    }
    if (watcher.members || awaited || asked_ns || polled[STARTER].fd >= 0) needed_ns = now_ns();
  }
}
