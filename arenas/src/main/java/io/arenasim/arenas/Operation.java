package io.arenasim.arenas;

/** What a thread can have an arena do under its lock. Sizes are unsigned. */
public sealed interface Operation {
  /** The bytes asked for, which the program writes as soon as it has the block. */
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

  /** The program has unmapped or protected this range, whoever it belonged to. */
  record Forget(long start, long end) implements Operation {}
}
