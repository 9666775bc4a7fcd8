package io.arenasim.threads;

import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;

/** When threads that are started or woken together begin to run: never in the same instant. */
final class StartTimes {
  private final Machine machine;
  private final Jitter jitter;
  private long lastStartNs;

  StartTimes(Machine machine, long seed) {
    this.machine = machine;
    this.jitter = new Jitter(seed);
  }

  /** Each {@code pthread_create} begins when the one before it has returned. */
  long ofNewThread(long nowNs) {
    lastStartNs = Math.max(nowNs, lastStartNs) + varied(Cost.THREAD_START);
    return lastStartNs;
  }

  /** One that shares its core only joins a queue by then. */
  long ofWokenThread(long nowNs, boolean sharesCore) {
    return nowNs + (sharesCore ? machine.enqueueNs() : varied(Cost.WAKE_LATENCY));
  }

  private long varied(Cost cost) {
    return Math.max(1, jitter.around(machine.ns(cost)));
  }
}
