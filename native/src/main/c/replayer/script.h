/* Reads the trace, one call at a time. */
#ifndef REPLAYER_SCRIPT_H
#define REPLAYER_SCRIPT_H
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_IDS = 1 << 26, MAX_THREADS = 1 << 16 };

static struct { long thread; char op[16], arg[5][48]; } call;
static size_t line_number, break_offset;
static FILE *trace;
static int more;

static size_t arg(int i) { return strtoull(call.arg[i], NULL, 10); }
static int is(const char *op) { return !strcmp(call.op, op); }

static void fail(const char *why) {
  fprintf(stderr, "line %zu: %s\n", line_number, why);
  exit(2);
}

static size_t id_in(const char *text) {
  size_t id = strtoull(text, NULL, 10);
  if (id >= MAX_IDS) fail("id too large");
  return id;
}

static void read_call(void) {
  char line[256];
  while ((more = fgets(line, sizeof line, trace) != NULL)) {
    line_number++;
    if (line[0] == '#') sscanf(line, "# arenasim-break-offset: %zu", &break_offset);
    line[strcspn(line, "#@")] = 0;
    call.arg[2][0] = 0;
    int fields = sscanf(line, "%ld %15s %47s %47s %47s %47s %47s", &call.thread, call.op, call.arg[0], call.arg[1],
                        call.arg[2], call.arg[3], call.arg[4]);
    if (fields == EOF) continue;
    if (fields < 2 || call.thread < 0 || call.thread >= MAX_THREADS) fail("expected THREAD CALL ...");
    return;
  }
}

#endif
