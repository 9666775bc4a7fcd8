/* Writes a thread's records. One counter orders those of all threads: a block's release is numbered
 * before glibc sees it and an allocation after, so no address is reused early. */
#pragma once
#include "clock.h"
#include "watcher_link.h"

#define GUARD_VALUE UINT64_C(0x6775617264656421)

struct call {
  enum kind kind;
  uint64_t argument, size;
  void *block;
  uint64_t start_ns, end_ns;
  uint32_t site;
};

static SLOW_PATH bool grow(struct log *log, struct stream *stream, size_t needed_bytes) {
  struct undisturbed before = begin_undisturbed();
  FETCH_ADD(process->growing_streams, 1);
  /* Read before the space is taken, the floor holds for every later segment too. */
  struct segment start = {0, 0, log - process->logs, stream == &log->calls ? CALLS : NOTES,
                          LOAD(sequence.next)};
  bool is_grown = false;
  if (LOAD(process->phase) == RECORDING) {
    int fd = own_file_fd();
    if (fd < 0) stop_recording(process->header, errno);
    else is_grown = add_segment(stream, start, needed_bytes, fd, process->header, family);
  }
  if (is_grown && stream == &log->calls) {
    log->sequence = start.sequence_floor;
    log->time_ns = log->address = 0;
  }
  FETCH_ADD(process->growing_streams, -1);
  end_undisturbed(before);
  return is_grown;
}

/* Returns the record, or NULL if there is no room for it. */
static FAST_PATH uint8_t *append(struct log *log, struct call call) {
  if (log->calls.end - log->calls.cursor < MAX_RECORD_BYTES && !grow(log, &log->calls, MAX_RECORD_BYTES))
    return NULL;
  uint64_t number = FETCH_ADD(sequence.next, 1), time_ns = MAX(call.start_ns, log->time_ns);
  uint8_t *record = log->calls.cursor, *at = put_varint(record + 2, number - log->sequence);
  record[1] = duration_code(time_ns, call.end_ns);
  at = put_varint(at, time_ns - log->time_ns);
  if (call.argument) at = put_varint(at, call.argument);
  if (call.size) at = put_varint(at, call.size);
  if (call.block) {
    int64_t step = (uintptr_t)call.block - log->address;
    at = put_varint(at, (uint64_t)step << 1 ^ step >> 63);
    log->address = (uintptr_t)call.block;
  }
  if (call.site) at = put_varint(at, call.site);
  log->calls.cursor = at;
  log->sequence = number;
  log->time_ns = time_ns;
  /* The tag goes last: until it is there, readers see the end of the segment. */
  STORE(*record, call.kind | (call.argument ? HAS_ARGUMENT : 0) | (call.size ? HAS_SIZE : 0) |
                     (call.block ? HAS_ADDRESS : 0) | (call.site ? HAS_SITE : 0));
  return record;
}

static SLOW_PATH uint8_t *append_slowly(struct log *log, const struct call *call) {
  return append(log, *call);
}

/* For a slow path. If it took the call itself, the fast path could not keep that in registers. */
#define COPY_OF(call)                                                                                      \
  (&(struct call){(call).kind, (call).argument, (call).size, (call).block, (call).start_ns, (call).end_ns, \
                  (call).site})

static void append_exit(struct log *log) {
  log->exit_record = append_slowly(log, &(struct call){.kind = EXIT, .start_ns = elapsed_ns()});
}

/* Destructors and glibc itself free blocks after we hear of a thread's exit: the exit moves on. */
static SLOW_PATH void append_before_exit(struct log *log, const struct call *call) {
  *log->exit_record = WITHDRAWN;
  append_slowly(log, call);
  append_exit(log);
}

/* Returns the record if its duration may still be filled in. */
static FAST_PATH uint8_t *record(struct log *log, struct call call) {
  volatile uint64_t guard = GUARD_VALUE;
  uint8_t *written = NULL;
  self.guard = &guard;
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  if (log->exit_record) append_before_exit(log, COPY_OF(call));
  else written = append(log, call);
  __atomic_signal_fence(__ATOMIC_SEQ_CST);
  self.guard = NULL;
  return written;
}

/* A call that is recorded before glibc sees it. */
struct open_call {
  uint8_t *record, *cursor;
};

static FAST_PATH struct open_call open_call(struct log *log, enum kind kind, uint64_t argument, uint64_t size,
                                            void *block) {
  if (!log) return (struct open_call){0};
  uint8_t *written = record(
      log, (struct call){
               .kind = kind, .argument = argument, .size = size, .block = block, .start_ns = elapsed_ns()});
  return (struct open_call){written, log->calls.cursor};
}

/* A signal handler's calls may have moved the log on, and unmapped the record. */
static FAST_PATH void close_call(struct log *log, struct open_call call) {
  if (!call.record) return;
  uint8_t code = duration_code(log->time_ns, elapsed_ns());
  if (log->calls.cursor == call.cursor) call.record[1] = code;
}

static void write_note(struct log *log, uint8_t type, const uint64_t *numbers, size_t count) {
  volatile uint64_t guard = GUARD_VALUE, *outer = self.guard;
  self.guard = &guard;
  if ((size_t)(log->notes.end - log->notes.cursor) >= note_bytes(count) ||
      grow(log, &log->notes, note_bytes(count)))
    put_note(&log->notes, type, numbers, count);
  self.guard = outer;
}

/* The guard is set: either a signal handler has interrupted the writing, or it has jumped out of it.
 * A handler runs on a stack of its own, or below the guard and the kernel's frame. */
static bool was_abandoned(void) {
  enum { SIGNAL_FRAME_BYTES = 512, MAX_HANDLER_BYTES = 1 << 20 };
  stack_t alternate;
  if (!sigaltstack(NULL, &alternate) && alternate.ss_flags & SS_ONSTACK) return false;
  intptr_t depth_bytes = (intptr_t)self.guard - (intptr_t)__builtin_frame_address(0);
  return depth_bytes < SIGNAL_FRAME_BYTES || depth_bytes > MAX_HANDLER_BYTES || *self.guard != GUARD_VALUE;
}

/* A half-written record ends its segment, so both streams go on in new ones. */
static void recover(struct log *log) {
  close_stream(&log->calls);
  close_stream(&log->notes);
  log->exit_record = NULL;
}

static void blank_out(void *part, size_t bytes) {
  if (part) mmap(part, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
}

/* Once recording has stopped, deleting the file must free its space. Other threads may still be
 * writing a last record, so their segments are replaced and not unmapped. */
static void let_go_of_file(void) {
  if (!SWAP_IF(process->phase, RECORDING, STOPPED)) return;
  is_over = LOAD(family->family_stop_cause);
  while (LOAD(process->growing_streams)) nap();
  for (uint32_t number = 0; number <= MIN(process->last_log, MAX_LOGS - 1); number++) {
    struct log *log = &process->logs[number];
    blank_out(log->calls.segment, log->calls.segment_bytes);
    blank_out(log->notes.segment, log->notes.segment_bytes);
  }
  blank_out(process->header, sizeof *process->header);
  if (is_over) blank_out(family, sizeof *family);
  drop(&own_file);
}
