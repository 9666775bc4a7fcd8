package io.arenasim.threads.sites;

import io.arenasim.engine.time.LiveChanges;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import java.util.Arrays;

/** One thread's allocations and lock waits by site, and its requests by size. */
public final class SiteCounters {
  /** One thread's figures for one key. The sizes mean nothing if there were no calls. */
  public record Row(int key, long calls, long minBytes, long maxBytes, long waitNs) {}

  /**
   * @param requests by {@link SiteKeys#sizeClass}
   */
  public record Report(Row[] rows, long[] requests) {}

  private static final int RECENT_KEYS = 32;

  private static final class Counter {
    final int key;
    long calls;
    long minBytes = Long.MAX_VALUE;
    long maxBytes;
    long waitNs;

    Counter(int key) {
      this.key = key;
    }

    void add(int moreCalls, long leastBytes, long mostBytes) {
      calls += moreCalls;
      if (leastBytes < minBytes) {
        minBytes = leastBytes;
      }
      if (mostBytes > maxBytes) {
        maxBytes = mostBytes;
      }
    }
  }

  private final int thread;
  private final Int2ObjectOpenHashMap<Counter> counters = new Int2ObjectOpenHashMap<>(2);
  private final long[] requests = new long[SiteKeys.SIZE_CLASSES];

  /** The fast path: by their keys' low bits, the counters that were used last. */
  private final Counter[] recent = new Counter[RECENT_KEYS];

  private int waitingKey = SiteKeys.NO_BLOCK;

  public SiteCounters(int thread) {
    this.thread = thread;
    Arrays.fill(recent, lookUp(SiteKeys.NO_BLOCK));
  }

  public void allocated(int site, long bytes) {
    counterOf(SiteKeys.of(site, thread, bytes)).add(1, bytes, bytes);
    requests[SiteKeys.sizeClass(bytes)]++;
  }

  /** Counts every other short entry of {@link LiveChanges} as a malloc at a named site. */
  public void refilled(int site, int[] entries, int from, int to) {
    if (from >= to) {
      return;
    }
    int minBytes = Integer.MAX_VALUE;
    int maxBytes = 0;
    for (int at = from; at < to; at += 2) {
      minBytes = Math.min(minBytes, LiveChanges.bytesOf(entries[at]));
      maxBytes = Math.max(maxBytes, LiveChanges.bytesOf(entries[at]));
    }
    int mallocs = (to - from + 1) / 2;
    counterOf(site).add(mallocs, minBytes, maxBytes);
    if (SiteKeys.sizeClass(minBytes) == SiteKeys.sizeClass(maxBytes)) {
      requests[SiteKeys.sizeClass(minBytes)] += mallocs;
    } else {
      for (int at = from; at < to; at += 2) {
        requests[SiteKeys.sizeClass(LiveChanges.bytesOf(entries[at]))]++;
      }
    }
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

  /** As {@link #begin(Call, Block)}, for a call on a block that is, or will be, like this. */
  public void begin(int site, int owner, long requestedBytes) {
    waitingKey = SiteKeys.of(site, owner, requestedBytes);
  }

  public void waited(long waitNs) {
    counterOf(waitingKey).waitNs += waitNs;
  }

  public Report report() {
    Row[] rows =
        counters.values().stream()
            .filter(counter -> counter.calls > 0 || counter.waitNs > 0)
            .map(SiteCounters::rowOf)
            .toArray(Row[]::new);
    return new Report(rows, requests.clone());
  }

  private static Row rowOf(Counter counter) {
    return new Row(counter.key, counter.calls, counter.minBytes, counter.maxBytes, counter.waitNs);
  }

  private Counter counterOf(int key) {
    Counter counter = recent[key & (RECENT_KEYS - 1)];
    return counter.key == key ? counter : lookUp(key);
  }

  private Counter lookUp(int key) {
    Counter counter = counters.computeIfAbsent(key, Counter::new);
    recent[key & (RECENT_KEYS - 1)] = counter;
    return counter;
  }
}
