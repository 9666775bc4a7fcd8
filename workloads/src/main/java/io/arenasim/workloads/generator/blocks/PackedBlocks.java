package io.arenasim.workloads.generator.blocks;

import io.arenasim.io.BadInputException;
import io.arenasim.workloads.Block;
import java.util.function.Consumer;

/** Blocks packed into an array of words, as they travel between threads. */
public final class PackedBlocks {
  public static final long[] EMPTY = {};
  private static final int MAX_BLOCKS = 1 << 24;

  private PackedBlocks() {}

  public static long[] of(long blocks) {
    checkHeld(blocks, MAX_BLOCKS);
    return new long[(int) blocks * Block.WORDS];
  }

  /** Shows each block but the NULL ones. */
  public static void forEach(long[] packed, Consumer<Block> visitor) {
    Block block = new Block();
    for (int at = 0; at < packed.length; at += Block.WORDS) {
      block.load(packed, at);
      if (!block.isNull()) {
        visitor.accept(block);
      }
    }
  }

  static void checkHeld(long blocks, int limit) {
    if (blocks > limit) {
      throw new BadInputException(
          "the workload holds more than the limit of " + limit + " blocks in one place");
    }
  }
}
