package io.arenasim.threads.malloc;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.workloads.Block;

/** Blocks as they lie in the {@link Image}. */
record BlockImage(Image memory) {
  /** The program fills a new block with zeros. Returns true, as the allocation has succeeded. */
  boolean fill(Block block, long bytes) {
    if (block.arena == Block.MAPPED) {
      memory.setWord(block.address - Image.HEADER, block.chunk);
      memory.setWord(block.address - Image.WORD, sizeFieldOf(block));
    }
    memory.fill(block.address, bytes, 0);
    return true;
  }

  boolean hasTrueHeader(Block block) {
    return (memory.word(block.address - Image.WORD) & ~Image.PREVIOUS_IN_USE) == sizeFieldOf(block);
  }

  void mendHeader(Block block) {
    memory.setWord(block.address - Image.WORD, sizeFieldOf(block) | Image.PREVIOUS_IN_USE);
  }

  private long sizeFieldOf(Block block) {
    if (block.arena == Block.MAPPED) {
      return memory.sizes().mappedChunkBytes(block.usableBytes) | Image.MAPPED;
    }
    long flag = block.arena == ArenaList.MAIN ? 0 : Image.SECONDARY_ARENA;
    return (block.usableBytes + Image.WORD) | flag;
  }
}
