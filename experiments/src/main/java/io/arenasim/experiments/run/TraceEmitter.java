package io.arenasim.experiments.run;

import io.arenasim.threads.CallResult;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Pointer;
import io.arenasim.traces.RecordedHost;
import io.arenasim.traces.RecordedProcess;
import io.arenasim.traces.TraceOrigin;
import io.arenasim.traces.text.TextTraceWriter;
import io.arenasim.workloads.Block;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/** Writes a run's calls as a text trace, in the order in which they took effect. */
public final class TraceEmitter implements RunWatcher.Journal {
  private final TextTraceWriter writer;
  private final Long2IntOpenHashMap idsByAddress = new Long2IntOpenHashMap();
  private final IntArrayList unusedIds = new IntArrayList();
  private final Call call = new Call();
  private final Block block = new Block();
  private int idCount;

  public TraceEmitter(TextTraceWriter writer) {
    this.writer = writer;
  }

  /** A recording's events go behind the mark that keeps the trace readable for other tools. */
  public void begin(TraceOrigin played) {
    String program = played.process().program();
    if (!program.isEmpty()) {
      RecordedProcess named = new RecordedProcess(program, 0, 0, false, 0, 0, 0);
      writer.header(new TraceOrigin("", 0, "", 0, RecordedHost.UNKNOWN, named));
    }
  }

  @Override
  public void onCall(CallResult result) {
    // free(NULL) changes nothing, and the format has a line for it only after a failure.
    if (result.kind() == CallKind.FREE && result.oldAddress() == 0) {
      return;
    }
    call.set(result.kind(), result.argument(), result.sizeBytes()).options =
        result.options() & ~Call.MISUSE;
    if (result.kind().takesAddress()) {
      call.pointer = new Pointer(Pointer.Base.ZERO, 0, result.argument());
    }
    call.thread = result.thread() == Trimmer.THREAD ? 0 : result.thread();
    call.timeNs = result.turnNs();
    if (result.kind().namesBlock()) {
      call.id = idOf(result);
    }
    writer.write(call);
  }

  /** Ends the trace with the totals, to compare with real glibc's. */
  public void finish() {
    call.thread = 0;
    call.timeNs = Call.NO_TIME;
    writer.write(call.set(CallKind.STATS, 0, 0));
  }

  /** IDs are used again, so that they stay as few as the live blocks. */
  private int idOf(CallResult result) {
    int id;
    if (result.oldAddress() != 0) {
      id = idsByAddress.remove(result.oldAddress());
    } else {
      id = unusedIds.isEmpty() ? idCount++ : unusedIds.popInt();
    }
    block.load(result.block(), 0);
    if (block.isNull()) {
      unusedIds.push(id);
    } else {
      idsByAddress.put(block.address, id);
    }
    return id;
  }
}
