package io.arenasim.workloads;

import java.util.function.Consumer;

/**
 * What one thread does. It owns the blocks that it holds and shares nothing with other programs.
 */
public interface Program {
  /** Takes the outcome of the last step from {@code step}, and refills it with the next one. */
  void next(Step step);

  /**
   * How many more calls it will make, at the least, before it hands over a block or takes one,
   * wakes another thread, trims or exits. The end of the run does not count.
   */
  default long callsAlone() {
    return 0;
  }

  /** How many more calls it will make, at the least, before it sleeps, waits or ends. */
  default long callsAwake() {
    return 0;
  }

  /** Whether, during {@link #callsAlone}, it may have to wait until another thread wakes it. */
  default boolean mayWait() {
    return true;
  }

  /** Shows each block that the program holds. The block is reused between visits. */
  void forEachLive(Consumer<Block> visitor);
}
