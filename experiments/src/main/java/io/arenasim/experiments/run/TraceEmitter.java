package io.arenasim.experiments.run;

import io.arenasim.threads.Made;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.Pointer;
import io.arenasim.workloads.trace.text.TextTraceWriter;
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

  @Override
  public void onCall(Made made) {
    // free(NULL) changes nothing, and the format has a line for it only after a failure.
    if (made.kind() == CallKind.FREE && made.oldAddress() == 0) {
      return;
    }
    call.set(made.kind(), made.argument(), made.sizeBytes()).options =
        made.options() & ~Call.MISUSE;
    if (made.kind().takesAddress()) {
      call.pointer = new Pointer(Pointer.Base.ZERO, 0, made.argument());
    }
    call.thread = made.thread() == Trimmer.THREAD ? 0 : made.thread();
    call.timeNs = made.turnNs();
    if (made.kind().namesBlock()) {
      call.id = idOf(made);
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
  private int idOf(Made made) {
    int id;
    if (made.oldAddress() != 0) {
      id = idsByAddress.remove(made.oldAddress());
    } else {
      id = unusedIds.isEmpty() ? idCount++ : unusedIds.popInt();
    }
    block.load(made.block(), 0);
    if (block.isNull()) {
      unusedIds.push(id);
    } else {
      idsByAddress.put(block.address, id);
    }
    return id;
  }
}
