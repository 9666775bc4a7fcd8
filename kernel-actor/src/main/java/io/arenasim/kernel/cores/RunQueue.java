package io.arenasim.kernel.cores;

import io.arenasim.engine.lock.FutexMutex;
import it.unimi.dsi.fastutil.ints.Int2IntLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;

/** The threads that wait for a core, in order of arrival. Each waits for any, or for one. */
final class RunQueue {
  static final int ANY_CORE = -1;

  private final Int2IntLinkedOpenHashMap coresByThread = new Int2IntLinkedOpenHashMap();

  int size() {
    return coresByThread.size();
  }

  boolean isEmpty() {
    return coresByThread.isEmpty();
  }

  void add(int thread, int core) {
    coresByThread.put(thread, core);
  }

  boolean contains(int thread) {
    return coresByThread.containsKey(thread);
  }

  void remove(int thread) {
    coresByThread.remove(thread);
  }

  /** The thread that has waited longest, or {@link FutexMutex#NOBODY}. */
  int first() {
    return isEmpty() ? FutexMutex.NOBODY : coresByThread.firstIntKey();
  }

  /** The same among those that may have this core. */
  int firstFor(int core) {
    for (Int2IntMap.Entry entry : coresByThread.int2IntEntrySet()) {
      if (admits(entry.getIntValue(), core)) {
        return entry.getIntKey();
      }
    }
    return FutexMutex.NOBODY;
  }

  /** The thread that came last, or {@link FutexMutex#NOBODY}. */
  int last() {
    return isEmpty() ? FutexMutex.NOBODY : coresByThread.lastIntKey();
  }

  boolean mayHave(int thread, int core) {
    return admits(coresByThread.get(thread), core);
  }

  private static boolean admits(int wanted, int core) {
    return wanted == ANY_CORE || wanted == core;
  }
}
