package io.arenasim.threads;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.threads.sites.SiteCounters;
import io.arenasim.threads.tcache.TcacheHits;
import io.arenasim.threads.tcache.TcacheRefills;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.PlannedCalls;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What one thread has done, for the run's metrics. */
public final class ThreadStats {
  /** A thread's dealings with one arena. */
  public record ArenaUse(int arena, long acquisitions, long contended, long waitNs) {}

  /** The last value that a thread gave a parameter of mallopt. */
  public record MalloptValue(MalloptParameter parameter, int value) {}

  /** A thread's waits that began while {@code holder} had the lock. */
  public record WaitedFor(int holder, long waits, long waitNs) {}

  /**
   * @param mallocNs the time that its calls spent in arenas and in the kernel
   * @param served allocations by the ordinal of the {@link Route} that served them
   */
  public record Report(
      int thread,
      long calls,
      long failedCalls,
      long digest,
      long mallocNs,
      LockCounters.Report locks,
      long[] served,
      ArenaUse[] arenas,
      WaitedFor[] waitedFor,
      MalloptValue[] mallopts,
      SiteCounters.Report sites) {}

  /**
   * @param liveChanges since the last sample, for each of {@code arenas}
   */
  public record Sample(long calls, long tcacheBytes, int[] arenas, long[] liveChanges) {}

  private static final class Account {
    long liveChange;
    long acquisitions;
    long contended;
    long waitNs;
  }

  private static final class Waits {
    long count;
    long sumNs;
  }

  public final SiteCounters sites;

  private final int thread;
  private final LockCounters locks = new LockCounters();
  private final long[] served = new long[Long.SIZE + 1];
  private final Int2ObjectOpenHashMap<Account> accounts = new Int2ObjectOpenHashMap<>(2);
  private final Int2ObjectOpenHashMap<Waits> waitsByHolder = new Int2ObjectOpenHashMap<>(2);
  private final Map<MalloptParameter, MalloptValue> mallopts = new TreeMap<>();
  private int lastArena = Block.MAPPED;
  private Account lastAccount = new Account();
  private long calls;
  private long failedCalls;
  private long digest;
  private long mallocNs;

  public ThreadStats(int thread) {
    this.thread = thread;
    this.digest = thread;
    this.sites = new SiteCounters(thread);
    accounts.put(lastArena, lastAccount);
  }

  public void called(long result, long endNs) {
    calls++;
    digest = CallDigest.mix(digest, result, endNs);
  }

  /** Does all the accounting for a run that served planned calls from number {@code from}. */
  void called(TcacheHits hits, long startNs, long[] planned, int from) {
    long mixed = digest;
    long endNs = startNs;
    int arena = hits.arena(0);
    int liveChange = 0;
    int mallocs = 0;
    for (int hit = 0; hit < hits.count(); hit++) {
      int entry = hits.entries()[hit];
      endNs += LiveChanges.gapNsOf(entry);
      mixed = CallDigest.mix(mixed, hits.address(hit), endNs);
      if (hits.arena(hit) != arena) {
        liveChanged(arena, liveChange);
        arena = hits.arena(hit);
        liveChange = 0;
      }
      liveChange += LiveChanges.bytesOf(entry);
      if (hits.address(hit) != 0) {
        sites.allocated(PlannedCalls.site(planned, from + hit), LiveChanges.bytesOf(entry));
        mallocs++;
      }
    }
    liveChanged(arena, liveChange);
    digest = mixed;
    calls += hits.count();
    served[Route.TCACHE.ordinal()] += mallocs;
  }

  long digest() {
    return digest;
  }

  /** Does all the accounting for a run of refills, whose first malloc is call {@code first}. */
  void called(TcacheRefills run, int count, int first) {
    digest = run.digest();
    calls += count;
    served[Route.TCACHE.ordinal()] += (count - first + 1) / 2;
    sites.refilled(run.site(), run.entries(), first, count);
    liveChanged(run.arena(), run.liveChangeBytes());
  }

  public void spent(long ns) {
    mallocNs += ns;
  }

  public void chose(MalloptParameter parameter, int value) {
    mallopts.put(parameter, new MalloptValue(parameter, value));
  }

  public void failed() {
    failedCalls++;
  }

  public void allocated(int arena, long bytes, int site, long route) {
    sites.allocated(site, bytes);
    liveChanged(arena, bytes);
    served[Long.numberOfTrailingZeros(route & Route.SOURCES)]++;
  }

  public void liveChanged(int arena, long bytes) {
    account(arena).liveChange += bytes;
  }

  public void held(int arena, long holdNs) {
    locks.held(holdNs);
    account(arena).acquisitions++;
  }

  public void waited(int arena, int holder, long waitNs) {
    locks.waited(waitNs);
    sites.waited(waitNs);
    Account account = account(arena);
    account.contended++;
    account.waitNs += waitNs;
    Waits waits = waitsByHolder.computeIfAbsent(holder, unused -> new Waits());
    waits.count++;
    waits.sumNs += waitNs;
  }

  Sample sample(long tcacheBytes) {
    int[] arenas = accounts.keySet().toIntArray();
    long[] changes = new long[arenas.length];
    for (int i = 0; i < arenas.length; i++) {
      Account account = account(arenas[i]);
      changes[i] = account.liveChange;
      account.liveChange = 0;
    }
    return new Sample(calls, tcacheBytes, arenas, changes);
  }

  Report report() {
    List<ArenaUse> uses = new ArrayList<>();
    new TreeMap<>(accounts)
        .forEach(
            (arena, account) -> {
              if (account.acquisitions > 0) {
                uses.add(
                    new ArenaUse(arena, account.acquisitions, account.contended, account.waitNs));
              }
            });
    List<WaitedFor> waitedFor = new ArrayList<>();
    new TreeMap<>(waitsByHolder)
        .forEach((holder, waits) -> waitedFor.add(new WaitedFor(holder, waits.count, waits.sumNs)));
    return new Report(
        thread,
        calls,
        failedCalls,
        HashCommon.murmurHash3(digest),
        mallocNs,
        locks.report(),
        served.clone(),
        uses.toArray(ArenaUse[]::new),
        waitedFor.toArray(WaitedFor[]::new),
        mallopts.values().toArray(MalloptValue[]::new),
        sites.report());
  }

  private Account account(int arena) {
    return arena == lastArena ? lastAccount : lookUp(arena);
  }

  private Account lookUp(int arena) {
    lastArena = arena;
    lastAccount = accounts.computeIfAbsent(arena, unused -> new Account());
    return lastAccount;
  }
}
