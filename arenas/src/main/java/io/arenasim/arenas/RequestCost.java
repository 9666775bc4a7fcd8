package io.arenasim.arenas;

import io.arenasim.arenas.caches.ColdLines;
import io.arenasim.arenas.caches.FastFrees;
import io.arenasim.arenas.caches.NearPages;
import io.arenasim.arenas.caches.PageLookups;
import io.arenasim.arenas.caches.SizeRepeats;
import io.arenasim.arenas.caches.Stride;
import io.arenasim.engine.lock.Jitter;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.cores.CoreScheduler;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/** The time that an arena spends on one request, and the route that the request takes. */
public final class RequestCost {
  /**
   * A page fault takes about twice as long in an arena that passes between cores. Half of the extra
   * time comes in one fault in so many.
   */
  private static final int FAULTS_A_BURST = 8;

  private static final long NOT_FETCHING = -1;

  /**
   * An arena that one core uses pays for no cold lines. Nor does one that is merely handed on, or a
   * limit on arenas would seem to slow threads that never overlap.
   */
  private static final int LEAST_HAND_OVERS = 16;

  /** A core that is this soon at its next request has begun it while it ended the last. */
  private static final long OVERLAP_NS = 40;

  /** A miss brings the next lines along. */
  private static final long NEARBY_BYTES = 128;

  /** Fitted, not timed: so wide a spread lets one fastbin wait suit own and foreign frees. */
  private static final long FAST_SPREAD_PERCENT = 80;

  /** One line in so many comes far later. Where holds are short, those make most of the sleeps. */
  private static final int LINES_A_LATE_ONE = 5_000;

  private static final long LATE_LINE_NS = 200;

  /** Fitted: what is left of the wait for a cold line that a {@link Stride} leads to. */
  private static final long STRIDE_WAIT_PERCENT = 30;

  /** Fitted: what {@link SizeRepeats} leave of a step's time, and of a transfer's spread. */
  private static final long PREDICTED_PERCENT = 50;

  /** Fitted: how many times as long a step takes beyond the {@link NearPages}. */
  private static final long FAR_STEP_TIMES = 6;

  private final VirtualClock clock = new VirtualClock();
  private final Jitter jitter = new Jitter(-3);
  private final Int2ObjectOpenHashMap<Stride> stridesByCore = new Int2ObjectOpenHashMap<>(0);
  private final SizeRepeats sizeRepeats = new SizeRepeats();
  private final NearPages nearPages = new NearPages();
  private final FastFrees fastFrees;
  private final ColdLines coldLines;
  private final PageLookups lookups;
  private final long stepPs;
  private final long transferNs;
  private final long smallTransferNs;
  private final long fastTransferNs;
  private final long fastRaceNs;
  private final long spreadPercent;
  private final Machine machine;
  private int firstCore = CoreScheduler.NO_CORE;
  private Stride stride = new Stride();
  private long user;
  private long handOvers;
  private long handOversAtFault;
  private long route;
  private long beganNs;
  private long lastFastAddress;
  private boolean overlapsLast;
  private boolean isResumed;
  private boolean isFar;
  private boolean hasAwaitedLine;

  /** The longest wait among the lines that are on their way together. */
  private long fetchNs = NOT_FETCHING;

  private long steps;
  private long stepsCharged;

  public RequestCost(Machine machine, int cores) {
    coldLines = new ColdLines(machine, cores, jitter);
    lookups = new PageLookups(machine, jitter);
    fastFrees = new FastFrees(machine.ns(Cost.LINE_TRANSFER));
    stepPs = machine.chunkStepPs();
    transferNs = machine.lineWaitNs();
    smallTransferNs = transferNs * machine.get(Cost.PREFETCH_WAIT) / 100;
    spreadPercent = machine.get(Cost.LINE_SPREAD);
    fastTransferNs = machine.fastbinWaitNs();
    fastRaceNs = fastTransferNs * machine.get(Cost.FASTBIN_RACE) / 100;
    this.machine = machine;
  }

  public void begin(int callersCore, long nowNs) {
    firstCore = firstCore == CoreScheduler.NO_CORE ? callersCore : firstCore;
    boolean isSameCore = (callersCore ^ firstCore) == user;
    overlapsLast = isSameCore && (isResumed ? overlapsLast : nowNs - clock.nowNs() < OVERLAP_NS);
    isResumed = false;
    if (!isSameCore) {
      handOvers++;
      stride = stridesByCore.computeIfAbsent(callersCore, unused -> new Stride());
    }
    user = callersCore ^ firstCore;
    route = 0;
    isFar = false;
    hasAwaitedLine = false;
    fetchNs = NOT_FETCHING;
    beganNs = nowNs;
    clock.set(nowNs);
  }

  /** The request will come again at once, which does not make it follow another closely. */
  void putOff() {
    isResumed = true;
  }

  /** Puts the steps taken so far on the clock, together, so that fractions add up. */
  public void chargeSteps() {
    // A line from memory or another core takes so long that the shorter waits pass meanwhile.
    long times = isFar && !hasAwaitedLine ? FAR_STEP_TIMES : 1;
    clock.spend((steps - stepsCharged) * lessIfPredicted(stepPs) * times / 1000);
    stepsCharged = steps;
  }

  private long lessIfPredicted(long amount) {
    return sizeRepeats.arePredictable() ? amount * PREDICTED_PERCENT / 100 : amount;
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
    return handOvers > 0;
  }

  /** Looks at or changes so many chunks or list heads. */
  public void step(long count) {
    steps += count;
  }

  /**
   * Waits for a cache line that another core wrote last, unless one is on its way already.
   *
   * @param isSmallChunk their headers lie close together, so the CPU fetches many of them ahead
   */
  public void fetchLine(boolean isSmallChunk) {
    if (fetchNs == NOT_FETCHING) {
      await(varied(isSmallChunk ? smallTransferNs : transferNs, lessIfPredicted(spreadPercent)));
    }
  }

  /** Waits for a header of a large heap if it has left the cores' own caches. */
  public void reloadLine(long address) {
    awaitCold(address, overlapsLast ? machine.get(Cost.OLD_HEADER) : 100);
  }

  /**
   * As {@link #reloadLine} for a new header. That may be on any line, so it needs no large heap.
   */
  public void loadLine(long address) {
    awaitCold(address, 100);
  }

  private void awaitCold(long address, long percent) {
    long waitNs = coldLines.waitNs(address);
    if (waitNs > 0 && handOvers >= LEAST_HAND_OVERS) {
      long leftNs = stride.leadsTo(address) ? waitNs * STRIDE_WAIT_PERCENT / 100 : waitNs;
      await((leftNs + lookups.waitNs(address)) * percent / 100);
    }
  }

  /** The request is for a chunk of this size. */
  public void noteSize(long chunkBytes) {
    sizeRepeats.note(chunkBytes);
  }

  /** The request has taken or freed the chunk at this address. */
  public void noteChunk(long address) {
    isFar = !nearPages.use(address);
    if (hasSeveralUsers()) {
      stride.note(address);
    }
  }

  /** See {@link ColdLines#share}. */
  void shareCaches(long residentBytes, long rssBytes) {
    coldLines.share(residentBytes, rssBytes);
  }

  /** Only the longest holds make a rival sleep, so how waits vary matters as much as their mean. */
  private long varied(long meanNs, long percent) {
    long spreadNs = meanNs * percent / 100;
    long lateNs = jitter.below(LINES_A_LATE_ONE) == 0 ? jitter.skewed(LATE_LINE_NS) : 0;
    return meanNs - spreadNs + jitter.skewed(spreadNs) + lateNs;
  }

  /** Spends only what this wait adds to those for the lines already on their way. */
  private void await(long waitNs) {
    long overlapNs = Math.max(0, Math.min(fetchNs, waitNs));
    clock.spend(waitNs - overlapNs);
    hasAwaitedLine |= waitNs > 0;
    fetchNs = Math.max(fetchNs, waitNs);
  }

  /**
   * Waits for a chunk that leaves a fastbin, unless it has come with the last. The CPU does not
   * fetch further ahead of an atomic instruction.
   */
  public void fetchFastLine(long address) {
    boolean isNearby = Math.abs(address - lastFastAddress) <= NEARBY_BYTES;
    lastFastAddress = address;
    endFetch();
    await(isNearby ? 0 : varied(fastTransferNs, FAST_SPREAD_PERCENT));
  }

  /** This request frees into a fastbin, without the lock. */
  public void noteFastFree() {
    fastFrees.note(user, beganNs);
  }

  /** Waits for the fastbins' own line, if another core keeps taking it. */
  public void fetchFastbins() {
    clock.spend(fastFrees.raceWith(user, beganNs) ? fastRaceNs : 0);
  }

  /** Waits for the kernel's own lines, if another core has come since the last page fault. */
  void fetchPageTables() {
    if (handOversAtFault != handOvers) {
      handOversAtFault = handOvers;
      long halfNs = machine.ns(Cost.PAGE_FAULT) / 2;
      clock.spend(jitter.skewed(halfNs));
      clock.spend(jitter.below(FAULTS_A_BURST) > 0 ? 0 : jitter.around(FAULTS_A_BURST * halfNs));
    }
  }

  /** The next access depends on what has been fetched, so it cannot overlap it. */
  public void endFetch() {
    fetchNs = NOT_FETCHING;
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
