package io.arenasim.kernel;

import java.util.Locale;

/** A way into the kernel: a system call or a page fault. Addresses and sizes are unsigned. */
public sealed interface Trap {
  /** The system calls, for counting. */
  enum Name {
    BRK,
    MMAP,
    MUNMAP,
    MREMAP,
    MPROTECT,
    MADVISE;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** The system call. It returns the break, which stays put on failure; zero only asks. */
  record Brk(long address) implements Trap {}

  /** libc's {@code brk}: zero, or ENOMEM if the break stopped short. */
  record SetBreak(long address) implements Trap {}

  /** libc's {@code sbrk}: the old break or ENOMEM. With no increment it makes no system call. */
  record Sbrk(long incrementBytes) implements Trap {}

  /** Maps at {@code hint} if it is free or {@code isFixed}, else as high as there is room. */
  record Mmap(long hint, long bytes, int protection, Mapping.Kind kind, boolean isFixed)
      implements Trap {}

  record Munmap(long address, long bytes) implements Trap {}

  /** With MREMAP_MAYMOVE. */
  record Mremap(long address, long oldBytes, long newBytes) implements Trap {}

  record Mprotect(long address, long bytes, int protection) implements Trap {}

  /** With MADV_DONTNEED. */
  record Madvise(long address, long bytes) implements Trap {}

  /** Writes to a range that is mapped; returns the page faults taken. */
  record Touch(long start, long end) implements Trap {}
}
