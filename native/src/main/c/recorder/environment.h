/* What the process was started with, and on what. */
#pragma once
#include "state.h"

#include <gnu/libc-version.h>
#include <sys/auxv.h>
#include <sys/sysinfo.h>

static struct {
  char first_path[PATH_MAX];
  char watcher_name[64]; /* Set by `arenasim record`, which has started the watcher. */
  uint64_t duration_ns;
  bool asks_for_huge_pages, keeps_stacks;
} settings;

/* A call from a program's preinit_array comes before glibc has set environ. */
static char **initial_arguments(void) {
  extern void *__libc_stack_end;
  return (char **)__libc_stack_end + 1;
}

static const char *program_name(void) { return blank_header.strings + strlen(blank_header.strings) + 1; }

static void add_string(const char *text) {
  static size_t used;
  size_t bytes = strlen(text) + 1;
  if (used + bytes >= sizeof blank_header.strings) return;
  memcpy(blank_header.strings + used, text, bytes);
  used += bytes;
}

static const char *value_of(const char *variable, const char *name) {
  return starts_with(variable, name) && variable[strlen(name)] == '=' ? variable + strlen(name) + 1 : NULL;
}

/* Later processes may start in another folder, so `arenasim record` gives an absolute path. */
static void set_first_path(const char *path) {
  char folder[PATH_MAX] = "";
  bool is_relative = *path && *path != '/' && syscall(SYS_getcwd, folder, sizeof folder) > 0;
  if (snprintf(settings.first_path, PATH_MAX, "%s%s%s", folder, is_relative ? "/" : "", path) >= PATH_MAX)
    *settings.first_path = 0;
}

static void read_variable(const char *variable) {
  const char *value;
  if (value_of(variable, "GLIBC_TUNABLES") || starts_with(variable, "MALLOC_")) {
    add_string(variable);
    is_perturbed |= strstr(variable, "MALLOC_PERTURB_=") || strstr(variable, "glibc.malloc.perturb=");
    settings.asks_for_huge_pages |= strstr(variable, "glibc.malloc.hugetlb=1") != NULL;
  }
  if ((value = value_of(variable, "ARENASIM_RECORD"))) set_first_path(value);
  if ((value = value_of(variable, "ARENASIM_WATCHER")))
    snprintf(settings.watcher_name, sizeof settings.watcher_name, "%s", value);
  if ((value = value_of(variable, "ARENASIM_RECORD_MILLISECONDS")))
    settings.duration_ns = strtoull(value, NULL, 10) * MILLISECOND;
  if ((value = value_of(variable, "ARENASIM_RECORD_STACKS"))) settings.keeps_stacks = *value == '1';
  if ((value = value_of(variable, "ARENASIM_RECORD_BYTES")))
    blank_header.family_limit_bytes = strtoull(value, NULL, 10);
}

static void read_environment(void) {
  char **argument = initial_arguments(), **variable = environ, program[256];
  snprintf(program, sizeof program, "%s", *argument && **argument ? *argument : "?");
  add_string(gnu_get_libc_version());
  add_string(program);
  if (!variable)
    for (variable = argument; *variable++;) continue;
  for (; *variable; variable++) read_variable(*variable);
}

/* The kernel's file lists the modes, with the chosen one in brackets. */
static void read_huge_page_mode(void) {
  char modes[64],
      *chosen = strchr(
          read_text(AT_FDCWD, "/sys/kernel/mm/transparent_hugepage/enabled", modes, sizeof modes), '[');
  if (chosen)
    snprintf(blank_header.huge_pages, sizeof blank_header.huge_pages, "%.*s", (int)strcspn(chosen + 1, "]"),
             chosen + 1);
}

static void read_host(void) {
  /* Under emulation, this is the program's architecture and not the kernel's. */
#if defined __x86_64__
  const char *architecture = "x86_64";
#else
  const char *architecture = (const char *)getauxval(AT_PLATFORM);
#endif
  snprintf(blank_header.architecture, sizeof blank_header.architecture, "%s",
           architecture ? architecture : "");
  blank_header.page_bytes = getpagesize();
  blank_header.cores = get_nprocs();
  read_huge_page_mode();
}
