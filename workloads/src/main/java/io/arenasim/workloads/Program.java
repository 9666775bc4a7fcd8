package io.arenasim.workloads;

import java.util.function.Consumer;

/**
 * What one thread does. It owns the blocks that it holds and shares nothing with other programs.
 */
public interface Program {
  /** Takes the outcome of the last step from {@code step}, and refills it with the next one. */
  void next(Step step);

  /** Shows each block that the program holds. The block is reused between visits. */
  void forEachLive(Consumer<Block> visitor);
}
