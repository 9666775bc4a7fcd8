package io.arenasim.arenas.globals;

/** What an allocator needs from the state that all arenas share. */
public interface GlobalsPort {
  MallocParameters parameters();

  /** Counts mapped chunks and their bytes up or down. */
  void countMapped(int chunks, long bytes);

  /** Replaces the address at which the next heap will probably fit, and returns the old one. */
  long swapHeapHint(long address);
}
