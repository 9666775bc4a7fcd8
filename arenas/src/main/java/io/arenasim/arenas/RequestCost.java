package io.arenasim.arenas;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Machine;

/** The time that an arena spends on one request, and the route that the request takes. */
public final class RequestCost {
  private static final int NO_CORE = -1;

  /**
   * Once a CPU has missed in a page of 4 KiB, it fetches ahead there, and further misses cost less.
   */
  private static final int PREFETCH_SHIFT = 12;

  private static final int PREFETCHED_DIVISOR = 4;

  private final VirtualClock clock = new VirtualClock();
  private final long stepPs;
  private final long transferNs;
  private final long fastTransferNs;
  private final Machine machine;
  private int firstCore = NO_CORE;
  private long user;
  private boolean hasSeveralUsers;
  private long route;
  private boolean isFetching;

  /** A bit for each page that this request has fetched from, by the low bits of its number. */
  private long fetchedPages;

  private long steps;
  private long stepsCharged;

  public RequestCost(Machine machine) {
    stepPs = machine.chunkStepPs();
    transferNs = machine.lineWaitNs();
    fastTransferNs = machine.fastbinWaitNs();
    this.machine = machine;
  }

  public void begin(int callersCore, long nowNs) {
    firstCore = firstCore == NO_CORE ? callersCore : firstCore;
    user = callersCore ^ firstCore;
    hasSeveralUsers |= user != 0;
    route = 0;
    fetchedPages = 0;
    clock.set(nowNs);
  }

  /** Puts the steps taken so far on the clock, together, so that fractions add up. */
  public void chargeSteps() {
    clock.spend((steps - stepsCharged) * stepPs / 1000);
    stepsCharged = steps;
  }

  public VirtualClock clock() {
    return clock;
  }

  /** Stands for the caller's core. That of the first caller, who wrote every list head, is zero. */
  public long user() {
    return user;
  }

  /** The fast path: until a second core has come, no cache line can have moved. */
  public boolean hasSeveralUsers() {
    return hasSeveralUsers;
  }

  /** Looks at or changes so many chunks or list heads. */
  public void step(long count) {
    steps += count;
  }

  /** Waits for a cache line that another core wrote last, unless one is on its way already. */
  public void fetchLine(long address) {
    long page = 1L << (address >>> PREFETCH_SHIFT);
    long waitNs = (fetchedPages & page) == 0 ? transferNs : transferNs / PREFETCHED_DIVISOR;
    clock.spend(isFetching ? 0 : waitNs);
    fetchedPages |= page;
    isFetching = true;
  }

  /** The same for a chunk that leaves a fastbin: an atomic instruction overlaps less. */
  public void fetchFastLine() {
    clock.spend(fastTransferNs);
    isFetching = true;
  }

  /** The next access depends on what has been fetched, so it cannot overlap it. */
  public void endFetch() {
    isFetching = false;
  }

  public void copy(long bytes) {
    clock.spend(machine.copyNs(bytes));
  }

  public void note(Route step) {
    route |= step.bit();
  }

  /** Keeps only the steps that still matter once an inner allocation is over. */
  public void forgetSince(long earlierRoute, long forgottenSteps) {
    route = earlierRoute | (route & ~forgottenSteps);
  }

  public long route() {
    return route;
  }

  /** The steps of all requests so far. */
  public long steps() {
    return steps;
  }
}
