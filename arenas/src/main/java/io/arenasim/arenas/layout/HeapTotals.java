package io.arenasim.arenas.layout;

/**
 * An arena's bytes, as {@code mallinfo2} divides them.
 *
 * @param foreignBytes the part of systemBytes that the program took with its own sbrk
 * @param freeChunks those in bins, and the top
 * @param binnedBytes in the unsorted, small and large bins
 */
public record HeapTotals(
    long systemBytes,
    long maxSystemBytes,
    long foreignBytes,
    long freeChunks,
    long binnedBytes,
    long fastChunks,
    long fastBytes,
    long topAddress,
    long topBytes) {

  public long freeBytes() {
    return binnedBytes + fastBytes + topBytes;
  }

  /** Chunks in any tcache count as in use. */
  public long inUseBytes() {
    return systemBytes - freeBytes();
  }
}
