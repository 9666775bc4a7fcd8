package io.arenasim.arenas.textbook;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** The headers of a heap's blocks, linked in address order and known by handle. */
final class Blocks {
  static final int NONE = 0;

  private long[] addresses = new long[2];
  private long[] sizes = new long[2];
  private int[] befores = new int[2];
  private int[] afters = new int[2];
  private boolean[] areFree = new boolean[2];
  private final IntArrayList vacant = new IntArrayList();
  private int used = 1;

  /** That of the header. */
  long address(int block) {
    return addresses[block];
  }

  /** With the header. */
  long bytes(int block) {
    return sizes[block];
  }

  long end(int block) {
    return addresses[block] + sizes[block];
  }

  boolean isFree(int block) {
    return areFree[block];
  }

  /** The list is a ring through {@link #NONE}. */
  int before(int block) {
    return befores[block];
  }

  int after(int block) {
    return afters[block];
  }

  int last() {
    return befores[NONE];
  }

  void setBytes(int block, long bytes) {
    sizes[block] = bytes;
  }

  void setFree(int block, boolean isFree) {
    areFree[block] = isFree;
  }

  /** Makes a block in use, and links it in behind {@code before}. */
  int insert(int before, long address, long bytes) {
    int block = vacant.isEmpty() ? fresh() : vacant.popInt();
    addresses[block] = address;
    sizes[block] = bytes;
    link(block, afters[before]);
    link(before, block);
    return block;
  }

  /** Unlinks a block in use. */
  void remove(int block) {
    link(befores[block], afters[block]);
    vacant.push(block);
  }

  void forEach(IntConsumer visitor) {
    for (int block = afters[NONE]; block != NONE; block = afters[block]) {
      visitor.accept(block);
    }
  }

  private void link(int first, int second) {
    afters[first] = second;
    befores[second] = first;
  }

  private int fresh() {
    if (used == sizes.length) {
      addresses = Arrays.copyOf(addresses, used * 2);
      sizes = Arrays.copyOf(sizes, used * 2);
      befores = Arrays.copyOf(befores, used * 2);
      afters = Arrays.copyOf(afters, used * 2);
      areFree = Arrays.copyOf(areFree, used * 2);
    }
    return used++;
  }
}
