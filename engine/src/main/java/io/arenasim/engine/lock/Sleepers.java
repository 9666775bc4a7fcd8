package io.arenasim.engine.lock;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayDeque;
import org.jspecify.annotations.Nullable;

/**
 * The threads that sleep on one futex. Most are woken so soon that their core has not halted yet,
 * which on a virtual machine is several times cheaper.
 */
final class Sleepers {
  /** Who has woken a thread. */
  record Wake(int waker, int wakersCore) {}

  private record Sleeper(int thread, long sinceNs, boolean sharesCore) {}

  private final Machine machine;
  private final FutexMutex.Waker waker;
  private final Jitter jitter;
  private final ArrayDeque<Sleeper> queue = new ArrayDeque<>(1);

  /** By thread, for those that share a core: only the scheduler knows all that their wake costs. */
  private final Int2ObjectOpenHashMap<Wake> wakes = new Int2ObjectOpenHashMap<>(0);

  Sleepers(Machine machine, FutexMutex.Waker waker, Jitter jitter) {
    this.jitter = jitter;
    this.machine = machine;
    this.waker = waker;
  }

  boolean isEmpty() {
    return queue.isEmpty();
  }

  void add(int thread, long nowNs, boolean sharesCore) {
    queue.add(new Sleeper(thread, nowNs, sharesCore));
  }

  /** Wakes the longest sleeper, and returns what that costs the caller. */
  long wakeOne(int caller, int callersCore, long nowNs) {
    Sleeper sleeper = queue.remove();
    if (sleeper.sharesCore()) {
      wakes.put(sleeper.thread(), new Wake(caller, callersCore));
      return enqueue(sleeper, nowNs);
    }
    boolean hasHalted = nowNs >= sleeper.sinceNs() + jitter.around(machine.haltNs());
    long latencyNs = machine.ns(hasHalted ? Cost.WAKE_LATENCY : Cost.QUICK_WAKE_LATENCY);
    waker.wake(sleeper.thread(), nowNs + latencyNs);
    return jitter.around(machine.ns(hasHalted ? Cost.FUTEX_WAKE : Cost.QUICK_WAKE));
  }

  @Nullable Wake takeWakeOf(int thread) {
    return wakes.remove(thread);
  }

  /** The scheduler decides when it runs. The caller first waits until it has left its core. */
  private long enqueue(Sleeper sleeper, long nowNs) {
    long leavingNs = Math.max(0, sleeper.sinceNs() + machine.ns(Cost.CONTEXT_SWITCH) - nowNs);
    long queuedNs = leavingNs + machine.enqueueNs();
    waker.wake(sleeper.thread(), nowNs + queuedNs);
    return queuedNs + jitter.skewed(machine.sharedWakeNs() - machine.enqueueNs());
  }
}
