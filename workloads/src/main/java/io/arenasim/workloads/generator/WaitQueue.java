package io.arenasim.workloads.generator;

import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import java.util.function.IntConsumer;

/** Threads that wait for one thing, which they get in the order in which they came. */
final class WaitQueue {
  private final IntLinkedOpenHashSet threads = new IntLinkedOpenHashSet(1);

  /** Whether {@code thread} gets the thing now. If not, it keeps its place in the line. */
  boolean admits(int thread, boolean isAvailable) {
    if (isAvailable && (threads.isEmpty() || threads.firstInt() == thread)) {
      threads.remove(thread);
      return true;
    }
    threads.add(thread);
    return false;
  }

  void wakeFirst(IntConsumer wake) {
    if (!threads.isEmpty()) {
      wake.accept(threads.firstInt());
    }
  }
}
