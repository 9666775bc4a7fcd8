package io.arenasim.workloads.generator.blocks;

import io.arenasim.workloads.Block;
import java.util.function.Consumer;

/** Somewhere that a thread keeps blocks. */
public interface BlockHolder {
  /** Takes what a call gave back, which is NULL if it failed. */
  void keep(Block block);

  void forEachLive(Consumer<Block> visitor);
}
