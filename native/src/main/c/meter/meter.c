/* meter REPORT DURATION_NS COMMAND...: runs COMMAND in a session of its own and watches it from
 * outside. REPORT gets a line "rss NS BYTES" for each sample, and then
 * "end STATUS WALL_NS CPU_NS LARGEST_PEAK_BYTES". Unless DURATION_NS is 0, the command is stopped
 * after that time, which counts as success. */
#define _GNU_SOURCE
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "../common/url_decode.h"

#define SECOND_NS 1000000000L
#define LEAST_PAUSE_NS 1000000L
#define GRACE_NS (5 * SECOND_NS)
#define MOST_MEMBERS 32768

/* The command, and the processes in its session. */
static pid_t command, members[MOST_MEMBERS];
static int member_count;
static sigset_t awaited;

static long clock_ns(clockid_t clock) {
  struct timespec now;
  clock_gettime(clock, &now);
  return now.tv_sec * SECOND_NS + now.tv_nsec;
}

static long larger(long a, long b) { return a > b ? a : b; }

/* Not every kernel lists a process's children, but every one tells a process's session. */
static void find_members(void) {
  DIR *all = opendir("/proc");
  member_count = 0;
  for (struct dirent *entry; all && member_count < MOST_MEMBERS && (entry = readdir(all));) {
    pid_t pid = atoi(entry->d_name);
    if (pid > 0 && getsid(pid) == command) members[member_count++] = pid;
  }
  if (all) closedir(all);
}

static long resident_bytes(void) {
  long total_pages = 0;
  for (int i = 0; i < member_count; i++) {
    char path[32];
    long pages;
    snprintf(path, sizeof path, "/proc/%d/statm", members[i]);
    FILE *statm = fopen(path, "r");
    if (!statm) continue;
    if (fscanf(statm, "%*s %ld", &pages) == 1) total_pages += pages;
    fclose(statm);
  }
  return total_pages * sysconf(_SC_PAGESIZE);
}

/* Returns early when a child ends, and then 0 only if the meter itself is told to stop. */
static int pause_for(long ns) {
  struct timespec time = {ns / SECOND_NS, ns % SECOND_NS};
  int signal = sigtimedwait(&awaited, NULL, &time);
  return signal < 0 || signal == SIGCHLD;
}

/* Reaping adds a child's CPU time to ours. Returns whether the command was among them. */
static int reap(int *command_status) {
  int has_ended = 0, status;
  for (pid_t pid; (pid = waitpid(-1, &status, WNOHANG)) > 0;) {
    if (pid != command) continue;
    *command_status = WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
    has_ended = 1;
  }
  return has_ended;
}

/* What is left running would disturb the next run. */
static void stop_members(void) {
  long began_ns = clock_ns(CLOCK_MONOTONIC);
  for (int signal = SIGTERM, ignored;;) {
    reap(&ignored);
    find_members();
    long waited_ns = clock_ns(CLOCK_MONOTONIC) - began_ns;
    if (member_count == 0 || waited_ns > 2 * GRACE_NS) return;
    for (int i = 0; i < member_count; i++) kill(members[i], signal);
    signal = waited_ns > GRACE_NS ? SIGKILL : 0;
    pause_for(10 * LEAST_PAUSE_NS);
  }
}

/* Every run must read the same input, and only an ordinary file can be read again. */
static void prepare_input(void) {
  struct stat input;
  if (fstat(0, &input) == 0 && S_ISREG(input.st_mode)) {
    lseek(0, 0, SEEK_SET);
  } else {
    dup2(open("/dev/null", O_RDONLY | O_CLOEXEC), 0);
  }
}

/* Returns once the child has become the command, so that no sample shows the meter's copy. */
static pid_t start(char **words) {
  int started[2];
  if (pipe2(started, O_CLOEXEC) < 0) return -1;
  pid_t child = fork();
  if (child == 0) {
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    setsid();
    prepare_input();
    execvp(words[0], words);
    fprintf(stderr, "%s: %s\n", words[0], strerror(errno));
    _exit(127);
  }
  char nothing;
  close(started[1]);
  return read(started[0], &nothing, 1) < 0 ? -1 : child;
}

/* Samples until the command ends or its time is up, and returns its status. Pauses grow with the
 * run and with the cost of a sample, so that watching takes at most 2% of one core. */
static int watch(FILE *report, long began_ns, long duration_ns) {
  int status = 0;
  for (long next_search_ns = 0; !reap(&status);) {
    long now_ns = clock_ns(CLOCK_MONOTONIC) - began_ns;
    if (duration_ns && now_ns >= duration_ns) break;
    long cpu_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID);
    if (now_ns >= next_search_ns) {
      find_members();
      long searched_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID);
      next_search_ns = now_ns + 100 * (searched_ns - cpu_ns);
      cpu_ns = searched_ns;
    }
    fprintf(report, "rss %ld %ld\n", now_ns, resident_bytes());
    long cost_ns = clock_ns(CLOCK_THREAD_CPUTIME_ID) - cpu_ns;
    long pause_ns = larger(LEAST_PAUSE_NS, larger(now_ns / 1000, 100 * cost_ns));
    if (duration_ns && pause_ns > duration_ns - now_ns) pause_ns = duration_ns - now_ns;
    if (!pause_for(pause_ns)) return 128 + SIGTERM;
  }
  return status;
}

int main(int argc, char **argv) {
  if (argc < 4) return 2;
  for (int i = 1; i < argc; i++) decode(argv[i]);
  sigemptyset(&awaited);
  int signals[] = {SIGCHLD, SIGHUP, SIGINT, SIGTERM};
  for (size_t i = 0; i < sizeof signals / sizeof *signals; i++) sigaddset(&awaited, signals[i]);
  sigprocmask(SIG_BLOCK, &awaited, NULL);
  prctl(PR_SET_PDEATHSIG, SIGTERM);
  prctl(PR_SET_CHILD_SUBREAPER, 1);

  FILE *report = fopen(argv[1], "we");
  long began_ns = clock_ns(CLOCK_MONOTONIC);
  if (!report || (command = start(argv + 3)) < 0) {
    perror("meter");
    return 1;
  }
  int status = watch(report, began_ns, atol(argv[2]));
  long wall_ns = clock_ns(CLOCK_MONOTONIC) - began_ns;
  stop_members();

  struct rusage used;
  getrusage(RUSAGE_CHILDREN, &used);
  long cpu_ns = (used.ru_utime.tv_sec + used.ru_stime.tv_sec) * SECOND_NS +
                (used.ru_utime.tv_usec + used.ru_stime.tv_usec) * 1000;
  fprintf(report, "end %d %ld %ld %ld\n", status, wall_ns, cpu_ns, used.ru_maxrss * 1024);
  return fclose(report) != 0;
}
