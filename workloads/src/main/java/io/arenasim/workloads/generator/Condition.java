package io.arenasim.workloads.generator;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.function.IntConsumer;

/**
 * A condition variable. Unlike a {@link WaitQueue}, it keeps nothing for the thread that it wakes:
 * one that is running may get there first.
 */
final class Condition {
  private final IntLinkedOpenHashSet sleepers = new IntLinkedOpenHashSet(1);

  /** Whether {@code thread} goes on. If not, it waits for a signal. */
  boolean admits(int thread, boolean holds) {
    if (!holds) {
      sleepers.add(thread);
    }
    return holds;
  }

  void signal(IntConsumer wake) {
    if (!sleepers.isEmpty()) {
      wake.accept(sleepers.removeFirstInt());
    }
  }
}
