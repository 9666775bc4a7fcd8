package io.arenasim.experiments.sites;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.Transport;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.host.symbols.Symbolizer;
import io.arenasim.threads.ThreadStats;
import io.arenasim.traces.stacks.CallStacks;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Takes a run's censuses. While a heap of millions of blocks merely grows, walking it at each new
 * peak would cost more than simulating it, so there the walks get a budget of one block a call.
 */
public final class SiteWatch {
  private static final long FREE_BLOCKS = 2_000_000;

  /** A site costs a census about as much as this many blocks. */
  private static final long BLOCKS_PER_SITE = 50;

  private final Transport transport;
  private final @Nullable Path trace;
  private long walkedBlocks;
  private long mostLiveBytes;
  private @Nullable SiteCensus fullest;

  public SiteWatch(Transport transport, @Nullable Path trace) {
    this.transport = transport;
    this.trace = trace;
  }

  /** Null if the budget is spent and little memory is wasted. */
  public @Nullable SiteCensus look(Snapshot now, BitSet threads, boolean isWasteful) {
    return isWasteful || walkedBlocks <= FREE_BLOCKS + now.calls() ? take(now, threads) : null;
  }

  /** With no census of the moment, the one that had the most live bytes stands in. */
  public SiteTable table(
      @Nullable SiteCensus moment,
      Snapshot end,
      BitSet threads,
      List<ThreadStats.Report> reports,
      CallStacks stacks) {
    SiteCensus last = take(end, threads);
    if (trace != null) {
      Symbolizer.resolve(stacks, trace.toFile());
    }
    return new SiteTable(
        reports.stream().map(ThreadStats.Report::sites).toList(),
        moment != null ? moment : requireNonNull(fullest),
        last,
        stacks);
  }

  private SiteCensus take(Snapshot now, BitSet threads) {
    SiteCensus census = SiteCensus.take(transport, now, threads);
    for (SiteCensus.Held held : census.byKey().values()) {
      walkedBlocks += held.blocks() + BLOCKS_PER_SITE;
    }
    if (now.liveBytes() >= mostLiveBytes) {
      mostLiveBytes = now.liveBytes();
      fullest = census;
    }
    return census;
  }
}
