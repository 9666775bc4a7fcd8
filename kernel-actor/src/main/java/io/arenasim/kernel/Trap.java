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

  /** {@code madvise} with MADV_HUGEPAGE. */
  record AdviseHugePages(long address, long bytes) implements Trap {}

  /** Writes to a range, and leaves its contents as they were; returns the pages first written. */
  record Touch(long start, long end) implements Trap {}

  /** The program reads a range. */
  record Read(long address, long bytes) implements Trap {}

  /** The program sets every byte of a range to {@code value}. */
  record Write(long address, long bytes, int value) implements Trap {}

  /** {@code read} of zeros into a buffer, or {@code write} of one: the bytes moved, or EFAULT. */
  record Transfer(long address, long bytes, boolean fillsBuffer) implements Trap {}

  /** Returns the word at an address. It takes no time, and makes no page resident. */
  record Peek(long address) implements Trap {}

  /** Stores a word, at no more cost than {@link Peek}. */
  record Poke(long address, long word) implements Trap {}

  /** From now on, the process has this much resident memory that is not simulated. */
  record Outside(long bytes) implements Trap {}

  /** How much of malloc's memory, and of the rest, the real process still shared after a fork. */
  record Shared(long heapBytes, long outsideBytes) implements Trap {}

  /** The process goes on as the child. */
  record Fork() implements Trap {}

  /** glibc gives up, with this message. */
  record Abort(String diagnosis) implements Trap {}
}
