package io.arenasim.threads.sites;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;

/** One thread's allocations and lock waits by site, and its requests by size. */
public final class SiteCounters {
  /** One thread's figures for one key. The sizes mean nothing if there were no calls. */
  public record Row(int key, long calls, long minBytes, long maxBytes, long waitNs) {}

  /**
   * @param requests by {@link SiteKeys#sizeClass}
   */
  public record Report(Row[] rows, long[] requests) {}

  private static final class Counter {
    long calls;
    long minBytes = Long.MAX_VALUE;
    long maxBytes;
    long waitNs;
  }

  private final int thread;
  private final Int2ObjectOpenHashMap<Counter> counters = new Int2ObjectOpenHashMap<>(2);
  private final long[] requests = new long[SiteKeys.SIZE_CLASSES];
  private int lastKey = SiteKeys.NO_BLOCK;
  private Counter last = new Counter();
  private int waitingKey = SiteKeys.NO_BLOCK;

  public SiteCounters(int thread) {
    this.thread = thread;
    counters.put(lastKey, last);
  }

  /** The fast path: a run of calls from one site looks nothing up. */
  public void allocated(Block block) {
    long bytes = block.requestedBytes;
    Counter counter = counterOf(SiteKeys.of(block));
    counter.calls++;
    counter.minBytes = Math.min(counter.minBytes, bytes);
    counter.maxBytes = Math.max(counter.maxBytes, bytes);
    requests[SiteKeys.sizeClass(bytes)]++;
  }

  /** A call that may wait begins. The wait of a free goes to the site that allocated the block. */
  public void begin(Call call, Block block) {
    if (call.kind == CallKind.FREE) {
      waitingKey = SiteKeys.of(block);
    } else if (call.kind.returnsBlock()) {
      boolean isArray = call.kind == CallKind.CALLOC || call.kind == CallKind.REALLOCARRAY;
      waitingKey = SiteKeys.of(call.site, thread, call.sizeBytes * (isArray ? call.argument : 1));
    } else {
      waitingKey = SiteKeys.NO_BLOCK;
    }
  }

  public void waited(long waitNs) {
    counterOf(waitingKey).waitNs += waitNs;
  }

  public Report report() {
    Row[] rows =
        counters.int2ObjectEntrySet().stream()
            .filter(entry -> entry.getValue().calls > 0 || entry.getValue().waitNs > 0)
            .map(entry -> rowOf(entry.getIntKey(), entry.getValue()))
            .toArray(Row[]::new);
    return new Report(rows, requests.clone());
  }

  private static Row rowOf(int key, Counter counter) {
    return new Row(key, counter.calls, counter.minBytes, counter.maxBytes, counter.waitNs);
  }

  private Counter counterOf(int key) {
    if (key != lastKey) {
      lastKey = key;
      last = counters.computeIfAbsent(key, unused -> new Counter());
    }
    return last;
  }
}
