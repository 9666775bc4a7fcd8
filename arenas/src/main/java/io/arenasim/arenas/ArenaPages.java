package io.arenasim.arenas;

import io.arenasim.kernel.Errno;
import io.arenasim.kernel.PageSet;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Platform;

/**
 * An arena's own pages. It remembers which are resident, so that the kernel hears of each page
 * once, at its first touch.
 */
public final class ArenaPages {
  private final PageSet resident;
  private final Platform platform;
  private final SystemCalls system;
  private final RequestCost cost;

  /** Those that it can write without a fault: the resident ones, unless a fork has shared them. */
  private PageSet own;

  /** One run of pages that are all in {@link #own}. */
  private long writtenStart;

  private long writtenEnd;

  private long changes;

  public ArenaPages(SystemCalls system, Platform platform, RequestCost cost) {
    this.cost = cost;
    this.platform = platform;
    resident = new PageSet(platform);
    own = resident;
    this.system = system;
  }

  public PageSet resident() {
    return resident;
  }

  /** Rises whenever a page is gained or lost. */
  public long changes() {
    return changes;
  }

  /** Where the first write to a range would fault; its end, or a little beyond, if none would. */
  public long firstUnwritten(long start, long end) {
    long at = platform.roundDownToPage(start);
    long strideBytes = Long.SIZE * platform.pageBytes();
    while (at + strideBytes <= end && own.missing(at, at + strideBytes) == 0) {
      at += strideBytes;
    }
    while (at < end && own.contains(at)) {
      at += platform.pageBytes();
    }
    return at;
  }

  /** Writes to a range. */
  public void touch(long address, long bytes) {
    long end = address + bytes;
    // Fast path: a heap is mostly written from its start, with no gap.
    if (address < writtenStart || end > writtenEnd) {
      touchBeyondWritten(address, end);
    }
  }

  private void touchBeyondWritten(long address, long end) {
    long bytes = end - address;
    // A range of up to a page lies on its first and last pages alone.
    if (bytes > platform.pageBytes() || !own.contains(address) || !own.contains(end - 1)) {
      fault(address, end);
    }
    if (bytes > 0 && !system.isDead()) {
      noteWritten(platform.roundDownToPage(address), platform.roundUpToPage(end));
    }
  }

  private void noteWritten(long start, long end) {
    if (writtenStart == writtenEnd) {
      writtenStart = start;
      writtenEnd = end;
    } else if (start <= writtenEnd && end >= writtenStart) {
      writtenStart = Math.min(writtenStart, start);
      writtenEnd = Math.max(writtenEnd, end);
    }
  }

  private void fault(long address, long end) {
    if (own.missing(address, end) > 0) {
      changes++;
      cost.fetchPageTables();
      long faults = system.touch(address, end - address);
      // The program may have touched some of the pages itself; a fatal touch stops part way.
      resident.addAtMost(address, end, system.isDead() ? faults : Long.MAX_VALUE);
      if (own != resident) {
        own.add(address, end);
      }
      cost.shareCaches(resident.bytes(), system.rssBytes());
    }
  }

  void fork() {
    changes++;
    own = new PageSet(platform);
    writtenEnd = writtenStart;
  }

  /** Writes the first {@code bytes} of a block, wherever it lies. */
  public void write(Placed block, long bytes) {
    if (block.isMapped()) {
      system.touch(block.address(), bytes);
    } else {
      touch(block.address(), bytes);
    }
  }

  /** Moves the break; returns the old one or an {@link Errno}. */
  public long sbrk(long incrementBytes) {
    long old = system.sbrk(incrementBytes);
    if (incrementBytes < 0 && !Errno.isError(old)) {
      forget(platform.roundUpToPage(system.sbrk(0)), old);
    }
    return old;
  }

  /** Gives pages back but keeps them mapped. */
  public void release(long address, long bytes) {
    if (system.enter(new Trap.Madvise(address, bytes)) == 0) {
      forget(address, address + bytes);
    }
  }

  /** Leaves it to the kernel to judge the next touch of these pages. */
  public void forget(long start, long end) {
    changes++;
    if (start < writtenEnd && end > writtenStart) {
      writtenEnd = Math.max(writtenStart, platform.roundDownToPage(start));
    }
    resident.remove(start, end);
    if (own != resident) {
      own.remove(start, end);
    }
  }

  public void unmap(long address, long bytes) {
    if (system.munmap(address, bytes) == 0) {
      forget(address, address + bytes);
    }
  }
}
