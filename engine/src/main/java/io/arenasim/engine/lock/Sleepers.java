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

  /** Both are timed on real wakes. */
  private static final long LEAVING_PERCENT = 80;

  private static final int EARLY_INTERRUPT_PERCENT = 25;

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
    return hasHalted ? wakeHalted(sleeper, nowNs) : wakeQuickly(sleeper, nowNs);
  }

  @Nullable Wake takeWakeOf(int thread) {
    return wakes.remove(thread);
  }

  /** Both threads first wait for most of the sleeper's way off its core. */
  private long wakeQuickly(Sleeper sleeper, long nowNs) {
    long leavingNs = leavingNs(sleeper, nowNs) * LEAVING_PERCENT / 100;
    waker.wake(sleeper.thread(), nowNs + leavingNs + machine.ns(Cost.QUICK_WAKE_LATENCY));
    return leavingNs + jitter.around(machine.ns(Cost.QUICK_WAKE));
  }

  /** A core that is still halting is as late as any, but mostly needs no interrupt. */
  private long wakeHalted(Sleeper sleeper, long nowNs) {
    waker.wake(sleeper.thread(), nowNs + machine.ns(Cost.WAKE_LATENCY));
    boolean isHalting = nowNs < sleeper.sinceNs() + machine.fullHaltNs();
    boolean interrupts = !isHalting || jitter.below(100) < EARLY_INTERRUPT_PERCENT;
    return jitter.around(machine.ns(interrupts ? Cost.FUTEX_WAKE : Cost.QUICK_WAKE));
  }

  private long leavingNs(Sleeper sleeper, long nowNs) {
    return Math.max(0, sleeper.sinceNs() + machine.ns(Cost.CONTEXT_SWITCH) - nowNs);
  }

  /** The scheduler decides when it runs. The caller first waits until it has left its core. */
  private long enqueue(Sleeper sleeper, long nowNs) {
    long queuedNs = leavingNs(sleeper, nowNs) + machine.enqueueNs();
    waker.wake(sleeper.thread(), nowNs + queuedNs);
    return queuedNs + jitter.skewed(machine.sharedWakeNs() - machine.enqueueNs());
  }
}
