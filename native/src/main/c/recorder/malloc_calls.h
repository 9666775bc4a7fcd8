/* malloc and its relatives, interposed. glibc's reallocarray arrives as realloc. */
#pragma once
#include "following.h"
#include "threads.h"

#include <malloc.h>

/* Before glibc 2.34 dlsym asks for memory while we look the functions up, and copes with none. */
#define FORWARD(name, ...) (real.name ? real.name(__VA_ARGS__) : NULL)

struct allocation {
  struct log *log;
  struct call call;
  struct inheritance old;
};

static FAST_PATH struct allocation begin_allocation(enum kind kind, size_t argument, size_t size) {
  struct log *log = enter();
  uint32_t site = log && code ? site_of_caller(log) : 0;
  return (struct allocation){.log = log,
                             .call = {.kind = kind,
                                      .argument = argument,
                                      .size = size,
                                      .site = site,
                                      .start_ns = log ? elapsed_ns() : 0}};
}

static FAST_PATH void *end_allocation(struct allocation *allocation, void *block) {
  if (!allocation->log) return block;
  allocation->call.end_ns = elapsed_ns();
  allocation->call.block = block;
  if (block && is_large(block)) on_large_allocation(allocation->log, allocation->call, allocation->old);
  record(allocation->log, allocation->call);
  return block;
}

void *malloc(size_t size) {
  struct allocation allocation = begin_allocation(MALLOC, 0, size);
  return end_allocation(&allocation, FORWARD(malloc, size));
}

void *calloc(size_t count, size_t size) {
  struct allocation allocation = begin_allocation(CALLOC, count, size);
  return end_allocation(&allocation, FORWARD(calloc, count, size));
}

static FAST_PATH size_t chunk_bytes(void *block) { return chunk_size_field(block) & ~(size_t)CHUNK_FLAGS; }

void free(void *block) {
  if (!block) {
    self.saw_free_of_null = true;
    return;
  }
  struct log *log = enter();
  size_t unmapped_bytes = 0;
  if (log && is_large(block)) {
    unmapped_bytes = chunk_size_field(block) & CHUNK_IS_MAPPED ? chunk_bytes(block) : 0;
    on_large_release(log, block, unmapped_bytes);
  }
  struct open_call call =
      open_call(log, log && has_exited() && !log->exit_record ? LATE_FREE : FREE, 0, 0, block);
  real.free(block);
  close_call(log, call);
  if (unmapped_bytes) end_move(unmapped_bytes);
}

/* A block that realloc could not resize is still there, and the watcher must go on counting it. */
static SLOW_PATH void put_back(void *block, uint32_t flags) {
  struct large_block *slot = flags & MAPPED ? take_slot((uintptr_t)block) : NULL;
  if (!slot) return;
  slot->flags = MAPPED;
  slot->size = malloc_usable_size(block);
  STORE(slot->address, (uintptr_t)block);
}

/* Two records, since other threads can take the old address, or free the new one, meanwhile. */
void *realloc(void *old, size_t size) {
  struct allocation allocation = begin_allocation(REALLOC, 0, size);
  size_t moved_bytes = 0;
  if (old && allocation.log) {
    allocation.old.bytes = chunk_bytes(old);
    if (is_large(old)) {
      allocation.old.flags = on_large_release(allocation.log, old, moved_bytes = 2 * allocation.old.bytes);
      allocation.call.start_ns = elapsed_ns();
    }
    record(allocation.log,
           (struct call){.kind = RESIZING, .block = old, .start_ns = allocation.call.start_ns});
  }
  void *block = end_allocation(&allocation, FORWARD(realloc, old, size));
  if (!moved_bytes) return block;
  if (!block && size) put_back(old, allocation.old.flags);
  end_move(moved_bytes);
  return block;
}

void *memalign(size_t alignment, size_t size) {
  struct allocation allocation = begin_allocation(MEMALIGN, alignment, size);
  return end_allocation(&allocation, real.memalign(alignment, size));
}

/* A refused alignment never reaches the heap, so it leaves no record. */
void *aligned_alloc(size_t alignment, size_t size) {
  struct allocation allocation = begin_allocation(MEMALIGN, alignment, size);
  void *block = real.aligned_alloc(alignment, size);
  return block || errno != EINVAL ? end_allocation(&allocation, block) : NULL;
}

int posix_memalign(void **block, size_t alignment, size_t size) {
  struct allocation allocation = begin_allocation(MEMALIGN, alignment, size);
  int error = real.posix_memalign(block, alignment, size);
  if (error != EINVAL) end_allocation(&allocation, error ? NULL : *block);
  return error;
}

void *valloc(size_t size) {
  struct allocation allocation = begin_allocation(MEMALIGN, getpagesize(), size);
  return end_allocation(&allocation, real.valloc(size));
}

void *pvalloc(size_t size) {
  size_t page = getpagesize(), rounded = (size + page - 1) & -page;
  struct allocation allocation = begin_allocation(MEMALIGN, page, rounded);
  void *block = real.pvalloc(size);
  return rounded < size ? block : end_allocation(&allocation, block);
}

int malloc_trim(size_t pad) {
  struct log *log = enter();
  struct open_call call = open_call(log, TRIM, 0, pad, NULL);
  int result = real.malloc_trim(pad);
  close_call(log, call);
  return result;
}

int mallopt(int parameter, int value) {
  struct log *log = enter();
  struct open_call call = open_call(log, MALLOPT, (uint32_t)parameter, (uint32_t)value, NULL);
  int result = real.mallopt(parameter, value);
  close_call(log, call);
  if (parameter == M_PERTURB) is_perturbed = value;
  return result;
}
