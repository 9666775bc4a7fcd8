package io.arenasim.threads.tcache;

import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The tcache's bins for chunks too large for a bin of their own size: glibc's {@code
 * tcache_put_large} and {@code tcache_get_large}. Each covers a power of two, smallest chunk first.
 */
final class LargeTcache {
  private record Entry(long chunkBytes, Block block) {}

  /** By the highest bit of their sizes. */
  private final TreeMap<Long, List<Entry>> bins = new TreeMap<>();

  private final int capacity;

  LargeTcache(int capacity) {
    this.capacity = capacity;
  }

  boolean hasRoomFor(long chunkBytes) {
    return binFor(chunkBytes).size() < capacity;
  }

  /** It goes before those of its own size. */
  void put(Block block, long chunkBytes) {
    Block kept = new Block();
    kept.copyFrom(block);
    List<Entry> bin = binFor(chunkBytes);
    int smaller = (int) bin.stream().takeWhile(entry -> entry.chunkBytes < chunkBytes).count();
    bin.add(smaller, new Entry(chunkBytes, kept));
  }

  /**
   * Takes the first aligned block of this size, or unless {@code isExact} of any larger in its bin.
   */
  boolean take(long chunkBytes, boolean isExact, long alignment, Block into) {
    List<Entry> bin = binFor(chunkBytes);
    for (int index = 0; index < bin.size(); index++) {
      Entry entry = bin.get(index);
      boolean fits = isExact ? entry.chunkBytes == chunkBytes : entry.chunkBytes >= chunkBytes;
      if (fits && (entry.block.address & (alignment - 1)) == 0) {
        into.copyFrom(bin.remove(index).block);
        return true;
      }
    }
    return false;
  }

  /** Smallest first. */
  List<Block> contents() {
    return entries().map(Entry::block).toList();
  }

  /** Of those that lie in heaps. */
  long chunkBytes() {
    return entries()
        .filter(entry -> entry.block.arena != Block.MAPPED)
        .mapToLong(Entry::chunkBytes)
        .sum();
  }

  private Stream<Entry> entries() {
    return bins.values().stream().flatMap(List::stream);
  }

  private List<Entry> binFor(long chunkBytes) {
    return bins.computeIfAbsent(Long.highestOneBit(chunkBytes), unused -> new ArrayList<>());
  }
}
