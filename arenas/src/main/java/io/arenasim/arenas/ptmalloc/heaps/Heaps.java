package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.layout.HeapLayout;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * Where {@code sysmalloc} gets an arena's memory: the program break, or a chain of mapped heaps.
 */
public interface Heaps {
  /** Makes the first heap, where the arena needs one before its first request. */
  boolean open(long requestBytes, long topPadBytes);

  /**
   * Asks the kernel for room in the top for a chunk of this size.
   *
   * @param freer frees what is left of a top that had to be abandoned
   * @return false if the kernel refused, or no heap could be that large
   */
  boolean grow(long chunkBytes, long topPadBytes, IntConsumer freer);

  /** Whether a request that the heaps cannot grow for gets a mapping, whatever its size. */
  boolean fallsBackOnMapping();

  /** After a large free: gives memory back if the top has passed the trim threshold. */
  void shrink(CachedParameters parameters);

  /** Whether {@link #shrink} might act, or ask the globals, if the top had up to so many bytes. */
  boolean mayShrink(long topBytes, CachedParameters parameters);

  /** The part that {@code malloc_trim} has in the top. */
  void trimTop(long padBytes);

  long systemBytes();

  /** The bytes between this arena's regions that the program took with its own sbrk. */
  long foreignBytes();

  /** Oldest first. */
  List<HeapLayout.Heap> list();

  /** The last chunk of each heap, oldest first. */
  IntList lastChunks();
}
