package io.arenasim.host.verify;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.ForwardingReader;
import io.arenasim.traces.Requests;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.reading.IdPool;
import io.arenasim.traces.recording.RecordingReader;
import io.arenasim.traces.text.TextTraceWriter;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;

/**
 * Passes a trace on to the model with a closing {@code stats}, and meanwhile writes it down for the
 * native replayer, which takes only plain text and small IDs. So the trace is read only once.
 */
final class Transcript extends ForwardingReader {
  /** The position of the closing {@code stats}. */
  static final long AFTER_THE_END = 0;

  private static final int NO_ID = -1;

  private final TextTraceWriter text;
  private final DataOutputStream notes;
  private final IdPool ids = new IdPool();
  private final Long2IntOpenHashMap smallIds = new Long2IntOpenHashMap();
  private final Int2LongOpenHashMap sizes = new Int2LongOpenHashMap();
  private final Call copy = new Call();
  private long liveBytes;
  private long peakLiveBytes;
  private boolean hasThreads;
  private boolean hasEnded;

  /** {@code notes} gets, for each result, its call's position and the live process's address. */
  Transcript(TraceReader source, TextTraceWriter text, DataOutputStream notes) {
    super(source);
    this.text = text;
    this.notes = notes;
    smallIds.defaultReturnValue(NO_ID);
  }

  static boolean hasResult(Call call) {
    return call.kind != CallKind.FREE && call.kind != CallKind.EXIT;
  }

  @Override
  public boolean next(Call call) {
    if (hasEnded) {
      return false;
    }
    if (!source.next(call)) {
      hasEnded = true;
      call.copyFrom(new Call()).position = AFTER_THE_END;
    }
    if (call.kind.takesAddress()) {
      throw new BadInputException(
              call.kind
                  + " cannot be verified, since an address could mean anything in a real process")
          .at(place(call.position));
    }
    hasThreads |= call.thread != 0;
    copy.copyFrom(call).timeNs = Call.NO_TIME;
    if (call.kind.namesBlock()) {
      copy.id = track(call);
    }
    text.write(copy);
    if (hasResult(call)) {
      note(call);
    }
    return true;
  }

  long peakLiveBytes() {
    return peakLiveBytes;
  }

  boolean hasThreads() {
    return hasThreads;
  }

  private int track(Call call) {
    int id = smallIds.get(call.id);
    if (id == NO_ID) {
      id = ids.take();
      smallIds.put(call.id, id);
    }
    if (call.kind == CallKind.FREE) {
      ids.giveBack(smallIds.remove(call.id));
      liveBytes -= sizes.remove(id);
    } else if (!Requests.isBoundToFail(call)) {
      liveBytes += Requests.bytes(call) - sizes.put(id, Requests.bytes(call));
      peakLiveBytes = Math.max(peakLiveBytes, liveBytes);
    }
    return id;
  }

  private void note(Call call) {
    try {
      notes.writeLong(call.position);
      notes.writeLong(source instanceof RecordingReader recording ? recording.liveAddress() : 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e.getMessage(), e);
    }
  }
}
