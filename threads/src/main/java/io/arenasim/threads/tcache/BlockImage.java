package io.arenasim.threads.tcache;

import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.workloads.Block;

/** Blocks as they lie in the {@link Image}. */
public record BlockImage(Image memory) {
  /** The program fills a new block with zeros. Returns true, as the allocation has succeeded. */
  public boolean fill(Block block, long bytes) {
    if (block.arena == Block.MAPPED) {
      memory.set(memory.chunkOf(block.address), Image.Field.PREVIOUS_SIZE, block.chunk);
      memory.set(memory.chunkOf(block.address), Image.Field.SIZE, sizeFieldOf(block));
    }
    memory.fill(block.address, bytes, 0);
    return true;
  }

  public boolean hasTrueHeader(Block block) {
    return (memory.get(memory.chunkOf(block.address), Image.Field.SIZE) & ~Image.PREVIOUS_IN_USE)
        == sizeFieldOf(block);
  }

  public void mendHeader(Block block) {
    memory.set(
        memory.chunkOf(block.address),
        Image.Field.SIZE,
        sizeFieldOf(block) | Image.PREVIOUS_IN_USE);
  }

  private long sizeFieldOf(Block block) {
    if (block.arena == Block.MAPPED) {
      return memory.sizes().mappedChunkBytes(block.usableBytes) | Image.MAPPED;
    }
    long flag = block.arena == ArenaList.MAIN ? 0 : Image.SECONDARY_ARENA;
    return (block.usableBytes + memory.sizes().wordBytes()) | flag;
  }
}
