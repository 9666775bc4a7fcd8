package io.arenasim.arenas;

/** What a thread can have an arena do under its lock. Sizes are unsigned. */
public sealed interface Operation {
  /** The bytes asked for, which the caller's {@link Filling} applies to. */
  default long requestBytes() {
    return 0;
  }

  record Allocate(long requestBytes) implements Operation {}

  record AllocateAligned(long alignment, long requestBytes) implements Operation {}

  record Reallocate(long chunk, long requestBytes) implements Operation {}

  record Free(long chunk) implements Operation {}

  /** The route holds {@link Route#TRIMMED} or {@link Route#PAGES_RELEASED} if it did any good. */
  record Trim(long padBytes) implements Operation {}

  record Consolidate() implements Operation {}

  /** The program writes this range of one of its blocks. */
  record Touch(long address, long bytes) implements Operation {}

  /** The process is now a child, which shares every resident page until it writes to it. */
  record Fork() implements Operation {}

  /** The program has unmapped or protected this range, whoever it belonged to. */
  record Forget(long start, long end) implements Operation {}
}
