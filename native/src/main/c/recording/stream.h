/* Appends to a recording through mapped segments. What is written is in the kernel's hands at once,
 * so SIGKILL loses nothing. */
#pragma once
#include "files.h"

enum { POPULATE_WRITE = 23 }; /* MADV_POPULATE_WRITE, which older headers lack. */

/* One writer's place in the file. */
struct stream {
  uint8_t *cursor, *end;
  struct segment *segment;
  size_t segment_bytes, total_bytes;
};

static void close_stream(struct stream *stream) {
  if (stream->segment) munmap(stream->segment, stream->segment_bytes);
  *stream = (struct stream){0};
}

/* Moves on to a new segment with room for `needed_bytes`, or else stops the recording. Segments
 * grow with the stream, so that the unused end of the last one is a small share. */
static bool add_segment(struct stream *stream, struct segment start, size_t needed_bytes, int fd,
                        struct header *header, struct header *family) {
  size_t page = getpagesize(), wanted_bytes = MAX(stream->total_bytes / 4, sizeof start + needed_bytes);
  size_t bytes = MIN((wanted_bytes / page + 1) * page, MAX_SEGMENT_BYTES);
  if (!take_allowance(family, bytes)) return stop_recording(header, family->family_stop_cause), false;
  start.magic = SEGMENT_MAGIC;
  start.bytes = bytes;
  uint64_t offset = claim_part(fd, header, bytes);
  uint8_t *part = write_part(fd, offset, bytes, &start, sizeof start) ? map_part(fd, offset, bytes) : NULL;
  if (!part) return stop_recording(header, errno), false;
  madvise(part, bytes, MADV_DONTFORK);
  madvise(part, bytes, POPULATE_WRITE);
  size_t total_bytes = stream->total_bytes + bytes;
  close_stream(stream);
  *stream = (struct stream){part + sizeof start, part + bytes, (struct segment *)part, bytes, total_bytes};
  return true;
}

static size_t note_bytes(size_t number_count) { return 1 + (number_count + 1) * MAX_VARINT_BYTES; }

/* The stream must have note_bytes(count) left. */
static void put_note(struct stream *stream, uint8_t type, const uint64_t *numbers, size_t count) {
  uint8_t *note = stream->cursor, *at = put_varint(note + 1, count);
  for (size_t i = 0; i < count; i++) at = put_varint(at, numbers[i]);
  stream->cursor = at;
  STORE(*note, type); /* Until it is there, readers see the end of the segment. */
}
