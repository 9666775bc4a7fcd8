package io.arenasim.workloads.generator;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import java.util.function.BooleanSupplier;
import java.util.function.IntConsumer;

/**
 * A condition variable. Unlike a {@link WaitQueue}, it keeps nothing for the thread that it wakes:
 * one that is running may get there first.
 */
final class Condition {
  private final Int2ObjectMap<BooleanSupplier> sleepers = new Int2ObjectLinkedOpenHashMap<>(1);

  /** Whether {@code thread} goes on. If not, it waits for a signal. */
  boolean admits(int thread, BooleanSupplier mayGoOn) {
    if (mayGoOn.getAsBoolean()) {
      return true;
    }
    sleepers.put(thread, mayGoOn);
    return false;
  }

  /** Wakes the longest sleeper that could go on, since a signal to any other would be lost. */
  void signal(IntConsumer wake) {
    for (Int2ObjectMap.Entry<BooleanSupplier> sleeper : sleepers.int2ObjectEntrySet()) {
      if (sleeper.getValue().getAsBoolean()) {
        int thread = sleeper.getIntKey();
        sleepers.remove(thread);
        wake.accept(thread);
        return;
      }
    }
  }
}
