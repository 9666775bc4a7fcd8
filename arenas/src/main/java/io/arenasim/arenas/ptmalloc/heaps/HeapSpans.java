package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.SystemCalls;

/**
 * Reserves address space for heaps, as {@code alloc_new_heap} does. A heap is aligned to its span,
 * so a chunk can find its arena.
 */
final class HeapSpans {
  private final long spanBytes;

  private final SystemCalls system;
  private final GlobalsPort globals;
  private final ArenaPages memory;

  HeapSpans(ArenaContext context) {
    spanBytes = context.sizes().heapSpanBytes();
    system = context.system();
    globals = context.globals();
    memory = context.memory();
  }

  /** The start of a new span, or zero. */
  long reserve() {
    long hint = globals.swapHeapHint(0);
    long start = hint == 0 ? 0 : reserveIfAligned(hint);
    if (start == 0) {
      start = reserveWithinDouble();
    }
    return start == 0 ? reserveIfAligned(0) : start;
  }

  void release(long start) {
    long hint = globals.swapHeapHint(0);
    if (hint != 0 && hint != start + spanBytes) {
      globals.swapHeapHint(hint);
    }
    memory.unmap(start, spanBytes);
  }

  private long reserveIfAligned(long hint) {
    long start = system.mmap(hint, spanBytes, Mapping.NONE);
    if (Errno.isError(start)) {
      return 0;
    }
    if (start % spanBytes != 0) {
      system.munmap(start, spanBytes);
      return 0;
    }
    return start;
  }

  /** Twice the span always holds an aligned one; when it holds two, the other is the next hint. */
  private long reserveWithinDouble() {
    long mapped = system.mmap(0, 2 * spanBytes, Mapping.NONE);
    if (Errno.isError(mapped)) {
      return 0;
    }
    long skippedBytes = -mapped & (spanBytes - 1);
    long start = mapped + skippedBytes;
    if (skippedBytes == 0) {
      globals.swapHeapHint(start + spanBytes);
    } else {
      system.munmap(mapped, skippedBytes);
    }
    system.munmap(start + spanBytes, spanBytes - skippedBytes);
    return start;
  }
}
