package io.arenasim.arenas.textbook;

/**
 * How an allocator looks for a free block. It hears of every change to the heap; a block changes
 * its size only while it is in use.
 */
interface FitSearch {
  /** A free block of at least this size, or {@link Blocks#NONE}. The walk's steps are charged. */
  int find(long bytes);

  default void onCreated(int block) {}

  default void onRemoved(int block) {}

  default void onFreed(int block) {}

  default void onTaken(int block) {}
}
