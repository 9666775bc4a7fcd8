package io.arenasim.experiments.replay;

import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.kernel.Death;
import io.arenasim.kernel.Errno;
import io.arenasim.machine.Platform;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.BitSet;
import java.util.List;
import java.util.stream.Stream;

/** Writes a session's results as the lines of the placement listing. */
public final class Listing {
  private final Session session;
  private final Platform platform;
  private final long heapSpanBytes;
  private final long breakStart;
  private final BitSet cachingThreads = new BitSet();
  private final Block block = new Block();

  /** Each heap's place in its arena, by its start. It holds until the next heap is made. */
  private final Long2IntOpenHashMap heapIndexes = new Long2IntOpenHashMap();

  public Listing(Session session) {
    this.session = session;
    platform = session.setup().platform();
    heapSpanBytes = session.setup().sizes().heapSpanBytes();
    breakStart = session.setup().breakStart();
  }

  /** Appends the call's line, if it has one. Every call of the session must pass through here. */
  public void append(Call call, CallResult outcome, StringBuilder line) {
    if (outcome.took(Route.INTO_TCACHE)) {
      cachingThreads.set(call.thread);
    }
    if (outcome.took(Route.HEAP_ADDED) || outcome.took(Route.ARENA_CREATED)) {
      heapIndexes.clear();
    }
    if (!outcome.took(Route.KILLED)) {
      appendResult(call, outcome, line);
    }
    appendMisuse(call, outcome, line);
    if (outcome.took(Route.KILLED)) {
      appendDeath(session.death().orElseThrow(), call, line);
    }
  }

  /** Appends where an address in this arena lies, such as {@code arena1.0+0x8e0}. */
  public void appendPlace(int arena, long address, StringBuilder line) {
    long offset;
    if (arena == Block.MAPPED) {
      line.append("mmap");
      offset = address % platform.pageBytes();
    } else if (arena == ArenaList.MAIN) {
      line.append("brk");
      offset = address - breakStart;
    } else {
      offset = address % heapSpanBytes;
      line.append("arena").append(arena).append('.').append(heapIndex(arena, address - offset));
    }
    line.append("+0x").append(Long.toHexString(offset));
  }

  private void appendResult(Call call, CallResult outcome, StringBuilder line) {
    if (call.kind.returnsBlock()) {
      appendBlock(call.id, outcome, line);
    } else if (call.kind == CallKind.TRIM || call.kind == CallKind.MALLOPT) {
      line.append(call.kind).append(' ').append(outcome.returned()).append('\n');
    } else if (call.kind == CallKind.STATS) {
      line.append(session.inspector().stats(cachedMappingBytes())).append('\n');
    } else if (call.kind.bypassesMalloc()) {
      line.append(call.kind == CallKind.MMAP ? Long.toUnsignedString(call.id) : call.kind);
      line.append(' ').append(resultOf(outcome)).append('\n');
    }
  }

  /** A mapping that waits in a large tcache bin is no longer a block. */
  private long cachedMappingBytes() {
    Setup setup = session.setup();
    if (!setup.has(Trait.LARGE_TCACHE_IS_EXACT)
        || !setup.tunables().values().containsKey(Tunable.TCACHE_MAX)) {
      return 0;
    }
    Inspector inspector = session.inspector();
    long headerBytes = setup.sizes().headerBytes();
    return cachingThreads.stream()
        .boxed()
        .flatMap(thread -> Stream.of(inspector.thread(thread).tcache()))
        .filter(Placed::isMapped)
        .mapToLong(
            cached ->
                inspector.residentBytes(
                    cached.address() - headerBytes - cached.chunk(),
                    cached.address() + cached.usableBytes()))
        .sum();
  }

  private static void appendMisuse(Call call, CallResult outcome, StringBuilder line) {
    if (outcome.took(Route.IGNORED)) {
      appendVerdict("ignored", call, "the pointer matches no block's header", line);
    } else if (outcome.took(Route.UNNOTICED)) {
      appendVerdict("unnoticed", call, "the error would go unnoticed at this call", line);
    }
    if (outcome.took(Route.DIVERGED)) {
      appendVerdict(
          "diverged", call, "the heap is corrupt; glibc may go another way from here", line);
    }
  }

  private void appendDeath(Death death, Call call, StringBuilder line) {
    String detail =
        switch (death.cause()) {
          case OOM -> "rss=" + session.inspector().usage().rssBytes();
          case SIGSEGV, SIGABRT -> death.detail();
        };
    appendVerdict("killed " + death.cause(), call, detail, line);
  }

  private static void appendVerdict(String verdict, Call call, String detail, StringBuilder line) {
    line.append(verdict).append(call.position > 0 ? " line=" + call.position : "");
    line.append(' ').append(detail).append('\n');
  }

  private String resultOf(CallResult outcome) {
    long result = outcome.returned();
    if (Errno.isError(result)) {
      return Errno.of(result).name();
    }
    return switch (outcome.kind()) {
      case SBRK -> "brk+0x" + Long.toHexString(result - breakStart);
      case MMAP ->
          result == platform.roundDownToPage(outcome.argument())
              ? "mapped there"
              : "mapped anywhere";
      case READ, WRITE -> "ok";
      default -> Long.toString(result);
    };
  }

  private void appendBlock(long id, CallResult outcome, StringBuilder line) {
    if (id >= 0) {
      line.append(id);
    } else {
      line.append(Long.toUnsignedString(id));
    }
    if (outcome.returned() == 0) {
      line.append(" null\n");
      return;
    }
    block.load(outcome.block(), 0);
    appendPlace(block.arena, block.address, line.append(' '));
    line.append(' ')
        .append(session.setup().guardsBlocks() ? block.requestedBytes : block.usableBytes)
        .append('\n');
  }

  private int heapIndex(int arena, long heapStart) {
    if (!heapIndexes.containsKey(heapStart)) {
      List<HeapLayout.Heap> heaps = session.inspector().heaps(arena);
      for (int index = 0; index < heaps.size(); index++) {
        heapIndexes.put(heaps.get(index).start(), index);
      }
    }
    return heapIndexes.get(heapStart);
  }
}
