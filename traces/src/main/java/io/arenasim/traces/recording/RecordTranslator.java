package io.arenasim.traces.recording;

import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Requests;
import io.arenasim.traces.reading.AddressIndex;
import io.arenasim.traces.reading.CallQueue;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Map;
import java.util.function.Consumer;

/** Turns records into calls. The queue's clock is the latest time so far, at which events fall. */
final class RecordTranslator {
  /** By the numbers that malloc.h gives them. */
  private static final Map<Integer, MalloptParameter> MALLOPT_PARAMETERS =
      Map.of(
          1, MalloptParameter.M_MXFAST,
          -1, MalloptParameter.M_TRIM_THRESHOLD,
          -2, MalloptParameter.M_TOP_PAD,
          -3, MalloptParameter.M_MMAP_THRESHOLD,
          -4, MalloptParameter.M_MMAP_MAX,
          -7, MalloptParameter.M_ARENA_TEST,
          -8, MalloptParameter.M_ARENA_MAX);

  private final CallQueue calls;
  private final ThreadNumbers threads;
  private final UsedPages pages;
  private final AddressIndex addresses;
  private final boolean hasStartTimes;

  /** The block, and its address, that each log's thread is inside realloc for. */
  private final Int2IntOpenHashMap resizedBlocks = new Int2IntOpenHashMap();

  private final Int2LongOpenHashMap resizedAddresses = new Int2LongOpenHashMap();
  private long liveAddress;

  RecordTranslator(CallQueue calls, ThreadNumbers threads, UsedPages pages, boolean hasStartTimes) {
    this.calls = calls;
    this.threads = threads;
    this.pages = pages;
    this.addresses = new AddressIndex(calls);
    this.hasStartTimes = hasStartTimes;
    resizedBlocks.defaultReturnValue(AddressIndex.NO_BLOCK);
  }

  /** What the allocation just translated returned to the live process. */
  long liveAddress() {
    return liveAddress;
  }

  void report(Consumer<String> warnings) {
    addresses.report(warnings);
  }

  /** Goes on in a child, where the other threads' calls never return. */
  void fork(int log) {
    resizedBlocks.clear();
    resizedAddresses.clear();
    threads.fork(log);
  }

  /** The queue must be empty. */
  void translate(Segment record) {
    calls.timeNs = Math.max(calls.timeNs, record.timeNs);
    switch (record.kind) {
      case RSS -> addRss(record.sizeBytes);
      case EXIT -> endThread(record.log);
      case FOLLOW -> pages.announce(record.log, record.sequence);
      case RESIZING -> {
        resizedBlocks.put(record.log, addresses.beginResize(record.address));
        resizedAddresses.put(record.log, record.address);
      }
      case WITHDRAWN -> {}
      default -> {
        addCall(record);
        addDetails(record);
      }
    }
  }

  private void addCall(Segment record) {
    // As a new thread's first call, a free after a thread's exit would take an arena.
    calls.thread = record.kind == Segment.Kind.LATE_FREE ? threads.main() : threads.of(record.log);
    liveAddress = record.address;
    long sizeBytes = record.sizeBytes;
    switch (record.kind) {
      case MALLOC -> addresses.allocate(CallKind.MALLOC, 0, sizeBytes, liveAddress);
      case CALLOC -> addresses.allocate(CallKind.CALLOC, record.argument, sizeBytes, liveAddress);
      case MEMALIGN ->
          addresses.allocate(CallKind.MEMALIGN, record.argument, sizeBytes, liveAddress);
      case REALLOC -> {
        int block = resizedBlocks.remove(record.log);
        addresses.endResize(block, resizedAddresses.remove(record.log), sizeBytes, liveAddress);
      }
      case FREE, LATE_FREE -> addresses.free(record.address);
      case TRIM -> calls.add(CallKind.TRIM, 0, 0, sizeBytes);
      default -> addMallopt((int) record.argument, sizeBytes);
    }
  }

  /** The record's own call is the last in the queue, after any free that had to be made up. */
  private void addDetails(Segment record) {
    int count = calls.size();
    if (!hasStartTimes || count == 0) {
      return;
    }
    for (int i = 0; i < count; i++) {
      Call call = calls.get(i);
      if (record.kind != Segment.Kind.LATE_FREE) {
        call.timeNs = Math.max(record.timeNs, 0);
      }
      if (call.kind.takesBlock() && (liveAddress != 0 || call.resizesToZero())) {
        pages.release(call.id);
      }
    }
    Call call = calls.get(count - 1);
    call.durationNs = record.durationNs;
    call.site = record.site;
    if (call.kind.returnsBlock() && liveAddress != 0) {
      long sizeBytes = call.sizeBytes * (call.kind == CallKind.CALLOC ? call.argument : 1);
      long writtenBytes = pages.allocate(call, sizeBytes, record);
      if (writtenBytes > 0) {
        calls.add(CallKind.TOUCH, call.id, 0, writtenBytes);
      }
    }
  }

  /** Version 1 has its samples among the calls. */
  private void addRss(long anonymousBytes) {
    if (anonymousBytes > 0 && anonymousBytes >>> Requests.ADDRESS_BITS == 0) {
      calls.thread = threads.main();
      calls.add(CallKind.RSS, 0, 0, anonymousBytes);
    }
  }

  private void endThread(int log) {
    calls.thread = threads.end(log);
    if (calls.thread != 0) {
      calls.add(CallKind.EXIT, 0, 0, 0);
    }
  }

  /** Any mallopt empties the fastbins. "M_ARENA_TEST 0" does only that, as other parameters do. */
  private void addMallopt(int number, long value) {
    MalloptParameter parameter = MALLOPT_PARAMETERS.get(number);
    if (parameter == null) {
      calls.add(CallKind.MALLOPT, 0, MalloptParameter.M_ARENA_TEST.ordinal(), 0);
    } else {
      calls.add(CallKind.MALLOPT, 0, parameter.ordinal(), value);
    }
  }
}
