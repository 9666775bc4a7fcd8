package io.arenasim.arenas.layout;

/**
 * A full picture of one arena.
 *
 * @param chunks in address order within each heap, oldest heap first
 * @param bins those that hold anything
 * @param lastRemainder the address that the last split left, which may be stale
 * @param headerBytes from a chunk's address to its block's
 */
public record HeapLayout(
    Heap[] heaps, Chunk[] chunks, Bin[] bins, long lastRemainder, long headerBytes) {
  /** Where a chunk is kept. An arena takes chunks in a tcache for in use. */
  public enum State {
    IN_USE,
    FAST,
    UNSORTED,
    SMALL,
    LARGE,
    /** Free in an allocator that has no bins. */
    FREE,
    TOP,
    /** Closes a heap that can grow no further. */
    FENCE
  }

  /**
   * @param writableBytes the most that it has ever been
   */
  public record Heap(long start, long bytes, long writableBytes) {}

  /** {@code address} is that of the header. */
  public record Chunk(long address, long bytes, State state) {}

  /** {@code index} is glibc's; {@code chunks} follow the forward links. */
  public record Bin(State kind, int index, Chunk[] chunks) {}
}
