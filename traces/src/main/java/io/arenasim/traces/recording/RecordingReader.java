package io.arenasim.traces.recording;

import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.reading.AddressIndex;
import io.arenasim.traces.reading.CallQueue;
import io.arenasim.traces.reading.TraceInput;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** Reads what the recorder wrote. A position is the number of a call, from 1. */
public final class RecordingReader implements TraceReader {
  private static final long HEAP_SPAN_BYTES = 64 << 20;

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

  private final TraceInput input;
  private final RecordingHeader header;
  private final SegmentMerger records;
  private final TraceOrigin origin;
  private final List<String> tunableWarnings = new ArrayList<>();
  private final CallQueue calls = new CallQueue();
  private final AddressIndex book = new AddressIndex(calls);
  private final ThreadNumbers threads = new ThreadNumbers();
  private final RssSeries rss = new RssSeries();

  /** The block, and its address, that each log's thread is inside realloc for. */
  private final Int2IntOpenHashMap resizedBlocks = new Int2IntOpenHashMap();

  private final Int2LongOpenHashMap resizedAddresses = new Int2LongOpenHashMap();
  private long callCount;
  private long liveAddress;

  public RecordingReader(TraceInput input) {
    this.input = input;
    try {
      header = RecordingHeader.read(input.stream());
      records = new SegmentMerger(input.stream(), header);
    } catch (IOException e) {
      throw input.unreadable(e);
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
    if (header.hasOwnAllocator() && !header.hasCalls()) {
      throw new BadInputException(input.name() + ": holds no calls: " + ownAllocator());
    }
    String tunables = RecordedTunables.of(header.variables(), header.glibc(), tunableWarnings::add);
    long breakOffsetBytes = header.breakStart() & (HEAP_SPAN_BYTES - 1);
    origin = new TraceOrigin(header.glibc(), header.cores(), tunables, breakOffsetBytes);
    resizedBlocks.defaultReturnValue(AddressIndex.NO_BLOCK);
    calls.timeNs = 0;
  }

  public static boolean recognises(TraceInput input) {
    return input.startsWith(RecordingHeader.MAGIC);
  }

  @Override
  public boolean next(Call call) {
    try {
      while (!calls.poll(call)) {
        Segment record = records.next();
        if (record == null) {
          return false;
        }
        translate(record);
      }
    } catch (IOException e) {
      throw input.unreadable(e);
    } catch (BadInputException e) {
      throw e.at(input.name());
    }
    call.position = ++callCount;
    return true;
  }

  /** The program's name, as it was started. */
  public String program() {
    return header.program();
  }

  public boolean hasCalls() {
    return header.hasCalls();
  }

  /** Where the live process's heap began; empty after a fork, which inherits a heap in use. */
  public OptionalLong liveBreakStart() {
    return header.isForked() ? OptionalLong.empty() : OptionalLong.of(header.breakStart());
  }

  /** What the allocation just read returned to the live process. */
  public long liveAddress() {
    return liveAddress;
  }

  @Override
  public String place(long position) {
    return input.name() + ":" + position;
  }

  @Override
  public TraceOrigin origin() {
    return origin;
  }

  @Override
  public List<String> warnings() {
    List<String> warnings = new ArrayList<>(tunableWarnings);
    header
        .earlyEnd()
        .or(() -> records.isCutShort() ? Optional.of("the file is cut short") : Optional.empty())
        .ifPresent(cause -> warnings.add(cause + "; the trace ends at its last whole record"));
    if (header.isForked()) {
      warnings.add("this process was forked; the heap that it inherited is not in the trace");
    }
    if (header.hasOwnAllocator()) {
      warnings.add(ownAllocator() + "; only the calls that reached glibc are here");
    } else if (!header.hasCalls()) {
      warnings.add(BadInputException.quote(program()) + " never called malloc");
    }
    book.report(warnings::add);
    return warnings.stream().map(warning -> input.name() + ": " + warning).toList();
  }

  @Override
  public List<RssSample> realRss() {
    return rss.samples();
  }

  @Override
  public void close() {
    input.close();
  }

  private String ownAllocator() {
    return BadInputException.quote(program()) + " brings its own allocator in place of glibc's";
  }

  private void translate(Segment record) {
    // A thread reads the clock a moment before it takes its place in the order.
    calls.timeNs = Math.max(calls.timeNs, record.timeNs);
    switch (record.kind) {
      case RSS -> addRss(record.sizeBytes);
      case EXIT -> endThread(record.log);
      case RESIZING -> {
        resizedBlocks.put(record.log, book.beginResize(record.address));
        resizedAddresses.put(record.log, record.address);
      }
      case WITHDRAWN -> {}
      default -> translateCall(record);
    }
  }

  private void translateCall(Segment record) {
    calls.thread = threads.of(record.log);
    liveAddress = record.address;
    long sizeBytes = record.sizeBytes;
    switch (record.kind) {
      case MALLOC -> book.allocate(CallKind.MALLOC, 0, sizeBytes, liveAddress);
      case CALLOC -> book.allocate(CallKind.CALLOC, record.argument, sizeBytes, liveAddress);
      case MEMALIGN -> book.allocate(CallKind.MEMALIGN, record.argument, sizeBytes, liveAddress);
      case REALLOC -> {
        int block = resizedBlocks.remove(record.log);
        book.endResize(block, resizedAddresses.remove(record.log), sizeBytes, liveAddress);
      }
      case FREE -> book.free(record.address);
      case TRIM -> calls.add(CallKind.TRIM, 0, 0, sizeBytes);
      default -> addMallopt((int) record.argument, sizeBytes);
    }
  }

  private void addRss(long rssBytes) {
    if (rssBytes > 0) {
      rss.add(calls.timeNs, rssBytes);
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
