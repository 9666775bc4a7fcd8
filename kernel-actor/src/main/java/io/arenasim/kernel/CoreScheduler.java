package io.arenasim.kernel;

import io.arenasim.engine.lock.FutexMutex;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.BitSet;

/** Shares the cores among threads: first come, first served, a time slice each. */
public final class CoreScheduler {
  /** Not a core: the thread is queued, and will be woken when it has one. */
  public static final int NO_CORE = -1;

  private final BitSet idle = new BitSet();
  private final IntArrayFIFOQueue runnable = new IntArrayFIFOQueue();
  private final Int2IntOpenHashMap promised = new Int2IntOpenHashMap();
  private final Jitter jitter = new Jitter(-2);
  private final long contextSwitchNs;
  private final FutexMutex.Waker waker;

  /** By core, the count of {@code releases} when it was last given up. */
  private final long[] idleSince;

  private long releases;

  CoreScheduler(int cores, Machine machine, FutexMutex.Waker waker) {
    this.contextSwitchNs = machine.ns(Cost.CONTEXT_SWITCH);
    this.waker = waker;
    idle.set(0, cores);
    idleSince = new long[cores];
  }

  /** A core for the thread, by preference the one whose cache it has warmed. */
  int acquire(int thread, int lastCore) {
    if (promised.containsKey(thread)) {
      return promised.remove(thread);
    }
    if (idle.isEmpty()) {
      runnable.enqueue(thread);
      return NO_CORE;
    }
    int core = lastCore != NO_CORE && idle.get(lastCore) ? lastCore : longestIdle();
    idle.clear(core);
    return core;
  }

  void release(int core, long nowNs) {
    if (runnable.isEmpty()) {
      idle.set(core);
      idleSince[core] = ++releases;
    } else {
      int next = runnable.dequeueInt();
      promised.put(next, core);
      waker.wake(next, nowNs + Math.max(1, jitter.around(contextSwitchNs)));
    }
  }

  /** A slice is over: the thread keeps its core only if nobody is queued. */
  int renew(int thread, int core, long nowNs) {
    release(core, nowNs);
    return acquire(thread, core);
  }

  /** The core least likely to be wanted back, so that threads settle on one each if they can. */
  private int longestIdle() {
    int longest = idle.nextSetBit(0);
    for (int core = longest;
        core >= 0 && idleSince[longest] > 0;
        core = idle.nextSetBit(core + 1)) {
      longest = idleSince[core] < idleSince[longest] ? core : longest;
    }
    return longest;
  }
}
