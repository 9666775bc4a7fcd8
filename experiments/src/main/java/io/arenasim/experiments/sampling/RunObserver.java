package io.arenasim.experiments.sampling;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.layout.HeapMap;
import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Request;
import io.arenasim.engine.Transport;
import io.arenasim.experiments.causes.MemoryAccount;
import io.arenasim.experiments.causes.Moment;
import io.arenasim.experiments.causes.Moments;
import io.arenasim.experiments.results.MetricsLog;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.sites.SiteWatch;
import io.arenasim.threads.ExchangeActor;
import io.arenasim.threads.ThreadActor;
import io.arenasim.threads.ThreadStats;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.RecordedMemory;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a run from snapshot to snapshot, and gathers its result. */
public final class RunObserver {
  /** Mapping every heap walks every free chunk, so it is redone only for a clearly higher peak. */
  private static final int REMAP_PERCENT = 105;

  private static final Comparator<Snapshot> BY_HEIGHT =
      Comparator.comparingLong(Snapshot::rssBytes).thenComparingLong(Snapshot::liveBytes);

  private final Transport transport;
  private final Sampler sampler;
  private final @Nullable MetricsLog log;
  private final BitSet seen = new BitSet();
  private final BitSet active = new BitSet();
  private final SiteWatch sites;
  private Moments moments;
  private @Nullable Snapshot peak;
  private List<HeapMap[]> peakMaps = List.of();
  private long mappedRssBytes;

  public RunObserver(Transport transport, @Nullable MetricsLog log, SiteWatch sites) {
    this.sites = sites;
    this.transport = transport;
    this.sampler = new Sampler(transport);
    this.log = log;
    this.moments = new Moments(0, this::look);
    logEvents();
  }

  public void noteActive(int thread) {
    active.set(thread);
  }

  public Snapshot sample(long atNs, boolean isLast) {
    Snapshot now = sampler.take(atNs, active);
    seen.or(active);
    active.clear();
    if (peak != null && peak.usage().process().forkedAtNs() != now.usage().process().forkedAtNs()) {
      // What came before was the parent.
      peak = null;
      mappedRssBytes = 0;
      moments = new Moments(now.usage().process().forkedAtNs(), this::look);
    }
    if (peak == null || BY_HEIGHT.compare(now, peak) > 0) {
      peak = now;
    }
    moments.add(now);
    logEvents();
    if (log != null) {
      log.logSnapshot(now, isLast);
      if (now.rssBytes() * 100 > mappedRssBytes * REMAP_PERCENT) {
        peakMaps = heapMaps(now);
        mappedRssBytes = now.rssBytes();
      }
    }
    return now;
  }

  public RunResult result(
      Snapshot end,
      long virtualNs,
      long peakLiveBytes,
      BitSet threads,
      Exchange exchange,
      Setup setup) {
    LiveBlocks live = new LiveBlocks();
    live.add(transport.ask(Address.EXCHANGE, new ExchangeActor.GetHeldBlocks(live.edgesWanted())));
    int[] addresses = threads.stream().map(Address::thread).toArray();
    List<ThreadStats.Report> reports = transport.askEach(addresses, new ThreadActor.GetReport());
    for (int address : addresses) {
      live.add(transport.ask(address, new ThreadActor.GetHeldBlocks(live.edgesWanted())));
    }
    RecordedMemory recorded = exchange.recorded();
    long mostLiveBytes = Math.min(peakLiveBytes, recorded.mostLiveBytes());
    MemoryAccount memory =
        MemoryAccount.of(moments, end, mostLiveBytes, reports, recorded.samples().isEmpty());
    return new RunResult(
        virtualNs,
        mostLiveBytes,
        requireNonNull(peak),
        end,
        fromEachArena(end, new ArenaActor.GetLockReport()),
        reports,
        live.largestFirst(),
        live.sharingALine(),
        peakMaps,
        log == null ? List.of() : heapMaps(end),
        recorded,
        exchange.warnings(),
        memory,
        sites.table(memory.moment().sites(), end, threads, reports, exchange.stacks()),
        GlibcClass.whyUnchecked(setup).orElse(""),
        setup.machine().error());
  }

  private Moment look(Snapshot now) {
    return Moment.take(transport, now, seen, sites);
  }

  private void logEvents() {
    if (log != null) {
      Stream.of(transport.ask(Address.GLOBALS, new GlobalsActor.DrainEvents()))
          .forEach(log::logEvent);
    }
  }

  private List<HeapMap[]> heapMaps(Snapshot now) {
    return fromEachArena(now, new ArenaActor.GetHeapMaps());
  }

  private <R> List<R> fromEachArena(Snapshot now, Request<R> request) {
    return transport.askEach(Address.arenas(now.census().arenas()), request);
  }
}
