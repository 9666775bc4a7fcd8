package io.arenasim.engine.lock;

import io.arenasim.engine.time.Turn;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import it.unimi.dsi.fastutil.longs.LongArrayFIFOQueue;

/**
 * The threads that sleep on one futex. Most are woken so soon that their core has not halted yet,
 * which on a virtual machine is several times cheaper.
 */
final class Sleepers {
  private final Machine machine;
  private final FutexMutex.Waker waker;
  private final Jitter jitter;
  private final IntArrayFIFOQueue threads = new IntArrayFIFOQueue();
  private final LongArrayFIFOQueue haltsNs = new LongArrayFIFOQueue();

  Sleepers(Machine machine, FutexMutex.Waker waker, Jitter jitter) {
    this.jitter = jitter;
    this.machine = machine;
    this.waker = waker;
  }

  boolean isEmpty() {
    return threads.isEmpty();
  }

  void add(int thread, long nowNs, boolean sharesCore) {
    threads.enqueue(thread);
    haltsNs.enqueue(sharesCore ? Turn.NEVER : nowNs + jitter.around(machine.haltNs()));
  }

  /** Wakes the longest sleeper, and returns what that costs the caller. */
  long wakeOne(long nowNs) {
    long haltNs = haltsNs.dequeueLong();
    if (haltNs == Turn.NEVER) {
      // The scheduler decides when a thread that shares its core runs.
      waker.wake(threads.dequeueInt(), nowNs + machine.enqueueNs());
      // The call does not return before the sleeper is queued, and is slow if its core has halted.
      return machine.enqueueNs() + jitter.skewed(machine.sharedWakeNs() - machine.enqueueNs());
    }
    boolean hasHalted = nowNs >= haltNs;
    long latencyNs = machine.ns(hasHalted ? Cost.WAKE_LATENCY : Cost.QUICK_WAKE_LATENCY);
    waker.wake(threads.dequeueInt(), nowNs + latencyNs);
    return jitter.around(machine.ns(hasHalted ? Cost.FUTEX_WAKE : Cost.QUICK_WAKE));
  }
}
