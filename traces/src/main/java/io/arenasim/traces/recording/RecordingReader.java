package io.arenasim.traces.recording;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.EventReader;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.reading.CallQueue;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.recording.RecordingHeader.Flag;
import io.arenasim.traces.recording.RecordingHeader.ForkPoint;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.StackNotes;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Reads what the recorder wrote. A forked process's trace begins with its parent's calls up to the
 * fork. A position is the number of a call, from 1.
 */
public final class RecordingReader implements EventReader {
  private static final long HEAP_SPAN_BYTES = 64 << 20;

  private final RecordingFile own;

  /** Oldest first, and ending with {@link #own}. */
  private final List<RecordingFile> files;

  private final TraceOrigin origin;
  private final List<String> tunableWarnings = new ArrayList<>();
  private final CallQueue calls = new CallQueue();
  private final ThreadNumbers threads = new ThreadNumbers();
  private final NotedEvents events;
  private final RecordTranslator translator;

  private int fileIndex;

  /** The fork at which the file being read is left; null for the process's own. */
  private @Nullable ForkPoint fork;

  private @Nullable Segment upcoming;
  private boolean isAtFileEnd;
  private long callCount;
  private boolean hasSites;

  public RecordingReader(TraceInput input) {
    own = new RecordingFile(input);
    RecordingHeader header = own.header;
    if (header.is(Flag.OWN_ALLOCATOR) && !hasCalls()) {
      throw new BadInputException(
          input.name() + ": holds no calls: " + RecordingWarnings.ownAllocator(header));
    }
    files = own.withAncestors();
    fork = forkAfter(0);
    long breakStart =
        files.stream().mapToLong(file -> file.header.breakStart()).max().orElseThrow();
    origin =
        new TraceOrigin(
            header.glibc(),
            header.cores(),
            RecordedTunables.of(header.variables(), header.glibc(), tunableWarnings::add),
            breakStart & (HEAP_SPAN_BYTES - 1),
            header.host(),
            header.process());
    events = new NotedEvents(header.pageBytes(), threads);
    translator = new RecordTranslator(calls, threads, events.pages, !header.isVersionOne());
    calls.timeNs = 0;
  }

  public static boolean recognises(TraceInput input) {
    return input.startsWith(RecordingHeader.MAGIC);
  }

  @Override
  public boolean nextEvent(Call call) {
    while (!calls.poll(call)) {
      if (fileIndex == files.size()) {
        return false;
      }
      advance();
    }
    if (!call.kind.isEvent()) {
      callCount++;
      hasSites |= call.site != Call.NO_SITE;
    }
    call.position = Math.max(callCount, 1);
    return true;
  }

  /** The program's name, as it was started. */
  public String program() {
    return own.header.program();
  }

  /** Whether the process made any call of its own. */
  public boolean hasCalls() {
    return own.header.breakStart() != 0;
  }

  /** Where the live process's heap began; empty after a fork, which inherits a heap in use. */
  public OptionalLong liveBreakStart() {
    return own.header.is(Flag.FORKED)
        ? OptionalLong.empty()
        : OptionalLong.of(own.header.breakStart());
  }

  /** What the allocation just read returned to the live process. */
  public long liveAddress() {
    return translator.liveAddress();
  }

  @Override
  public String place(long position) {
    return own.name() + ":" + position;
  }

  @Override
  public TraceOrigin origin() {
    return origin;
  }

  @Override
  public List<String> warnings() {
    return warnings(true);
  }

  /** For one who knows whether the process has ended, or has no need to hear how. */
  public List<String> warnings(boolean expectsOrderlyEnd) {
    List<String> warnings = new ArrayList<>(tunableWarnings);
    if (expectsOrderlyEnd || own.header.stopCause() != 0) {
      RecordingWarnings.earlyEnd(own.header, own.isCutShort()).ifPresent(warnings::add);
    }
    if (files.get(0).header.is(Flag.FORKED)) {
      warnings.add(
          "this process was forked; the heap that it inherited is not in the trace"
              + (own.header.isVersionOne() ? "" : ", for want of its parent's file beside it"));
    }
    for (int i = 0; i < files.size() - 1; i++) {
      if (endsBeforeFork(files.get(i), files.get(i + 1).header.forkPoint())) {
        warnings.add(files.get(i).name() + " ends early, so the inherited heap may be incomplete");
      }
    }
    warnings.addAll(RecordingWarnings.gaps(own.header));
    translator.report(warnings::add);
    return warnings.stream().map(warning -> own.name() + ": " + warning).toList();
  }

  @Override
  public CallStacks stacks() {
    CallStacks stacks = new CallStacks();
    for (RecordingFile file : hasSites ? files : List.<RecordingFile>of()) {
      StackNotes notes = file.stackNotes();
      try {
        notes.addTo(stacks);
      } catch (BadInputException e) {
        throw e.at(file.name());
      }
    }
    return stacks;
  }

  @Override
  public void close() {
    files.forEach(RecordingFile::close);
  }

  /** Takes one step: an event that is due, or else the next record, or else the file's end. */
  private void advance() {
    RecordingFile file = files.get(fileIndex);
    if (upcoming == null && !isAtFileEnd) {
      upcoming = file.next(events);
      if (upcoming == null || (fork != null && upcoming.sequence >= fork.sequence())) {
        upcoming = null;
        isAtFileEnd = true;
      }
    }
    long untilNs = Math.max(calls.timeNs, upcoming == null ? endNs(file) : upcoming.timeNs);
    // The last look at a process comes after its end.
    boolean isLast = upcoming == null && fork == null && isWhole(file);
    if (events.emit(isLast ? Long.MAX_VALUE : untilNs, calls)) {
      return;
    }
    if (upcoming == null) {
      leaveFile(untilNs);
      return;
    }
    try {
      translator.translate(upcoming);
    } catch (BadInputException e) {
      throw e.at(file.name());
    }
    upcoming = null;
  }

  private long endNs(RecordingFile file) {
    return fork != null ? fork.timeNs() : file.isCutShort() ? 0 : file.header.endNs();
  }

  private void leaveFile(long timeNs) {
    if (fork != null) {
      translator.fork(fork.log());
      events.fork();
    }
    calls.timeNs = timeNs;
    calls.thread = threads.main();
    calls.add(fork == null ? CallKind.END : CallKind.FORK, 0, 0, 0);
    fork = forkAfter(++fileIndex);
    isAtFileEnd = false;
  }

  private @Nullable ForkPoint forkAfter(int index) {
    return index + 1 < files.size() ? files.get(index + 1).header.forkPoint() : null;
  }

  private static boolean isWhole(RecordingFile file) {
    return file.header.stopCause() == 0 && !file.isCutShort();
  }

  private static boolean endsBeforeFork(RecordingFile parent, ForkPoint fork) {
    return parent.isCutShort()
        || (parent.header.stopCause() != 0 && parent.header.endNs() < fork.timeNs());
  }
}
