package io.arenasim.cli.shell;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.experiments.inspect.Explainer;
import io.arenasim.experiments.inspect.Explanation;
import io.arenasim.experiments.replay.Listing;
import io.arenasim.experiments.replay.Session;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The process under inspection, and what the shell remembers of the calls that it has made. */
final class InspectedProcess implements AutoCloseable {
  /** Where a block was when it was last live. */
  record Site(int arena, long address) {}

  /** Calls are taken back by making the earlier ones again, so they are kept, up to this many. */
  private static final int MAX_KEPT_CALLS = 1_000_000;

  private final Session session;
  private final Listing listing;
  private final Explainer explainer;
  private final long headerBytes;
  private final List<Call> calls = new ArrayList<>();
  private final NavigableSet<Integer> threads = new TreeSet<>(Set.of(0));
  private final Map<Long, Site> sites = new HashMap<>();
  private final Map<Long, Long> latestIdsByAddress = new HashMap<>();
  private final Block block = new Block();
  private @Nullable Explanation last;
  private boolean hasLostCalls;
  private long highestId;

  InspectedProcess(ActorSystem<?> system, Setup setup) {
    session = new Session(system, setup);
    listing = new Listing(session);
    headerBytes = inspector().layout(ArenaList.MAIN).headerBytes();
    explainer = new Explainer(session);
  }

  /** Makes a call, which it keeps, and returns the listing's lines for it. */
  String perform(Call call) {
    CallResult result = session.perform(call);
    last = explainer.explain(call, result);
    if (call.kind == CallKind.EXIT) {
      threads.remove(call.thread);
    } else {
      threads.add(call.thread);
    }
    hasLostCalls |= calls.size() == MAX_KEPT_CALLS;
    if (!hasLostCalls) {
      calls.add(call);
    }
    if (call.kind.namesBlock()) {
      remember(call.id);
    }
    StringBuilder lines = new StringBuilder();
    listing.append(call, result, lines);
    return lines.toString();
  }

  Session session() {
    return session;
  }

  Inspector inspector() {
    return session.inspector();
  }

  /** Empty once there have been too many to keep. */
  Optional<List<Call>> calls() {
    return hasLostCalls ? Optional.empty() : Optional.of(calls);
  }

  Optional<Explanation> lastCall() {
    return Optional.ofNullable(last);
  }

  /** Those that have made a call and not exited, and the main thread. */
  Set<Integer> threads() {
    return threads;
  }

  /** An ID above all that have been used. */
  long freshId() {
    return highestId + 1;
  }

  Optional<Site> siteOf(long id) {
    return Optional.ofNullable(sites.get(id));
  }

  /** The latest block to have had this address, as " (was 7)"; empty if none had. */
  String formerly(long address) {
    Long id = latestIdsByAddress.get(address);
    return id == null ? "" : " (was " + Long.toUnsignedString(id) + ")";
  }

  /** As the listing writes it, such as {@code arena1.0+0x8e0}. */
  String place(int arena, long address) {
    StringBuilder place = new StringBuilder();
    listing.appendPlace(arena, address, place);
    return place.toString();
  }

  /** The address that malloc would return for the chunk. */
  long blockOf(HeapLayout.Chunk chunk) {
    return chunk.address() + headerBytes;
  }

  /** A tcache holds chunks of any arena, and does not say whose. */
  int arenaHolding(long address) {
    for (int arena = inspector().census().arenas() - 1; arena > ArenaList.MAIN; arena--) {
      for (HeapLayout.Heap heap : inspector().heaps(arena)) {
        if (address >= heap.start() && address < heap.start() + heap.bytes()) {
          return arena;
        }
      }
    }
    return ArenaList.MAIN;
  }

  @Override
  public void close() {
    session.close();
  }

  private void remember(long id) {
    highestId = Math.max(highestId, id);
    session.ids().peek(id, block);
    if (hasLostCalls) {
      sites.clear();
      latestIdsByAddress.clear();
    } else if (!block.isNull()) {
      sites.put(id, new Site(block.arena, block.address));
      latestIdsByAddress.put(block.address, id);
    }
  }
}
