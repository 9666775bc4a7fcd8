package io.arenasim.workloads.playback;

import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.CallKind;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/** A stretch of a trace, divided into a script for each thread, within which threads overlap. */
final class Window {
  private static final long NO_USE = -1;

  private static final class Draft {
    final LongArrayList calls = new LongArrayList();
    final LongArrayList blocks = new LongArrayList();
  }

  private final Int2ObjectOpenHashMap<Draft> drafts = new Int2ObjectOpenHashMap<>();
  private final Int2ObjectOpenHashMap<long[]> results = new Int2ObjectOpenHashMap<>();

  /** For each ID in play, the thread and index of the last call on it. */
  private final Long2LongOpenHashMap lastUses = new Long2LongOpenHashMap();

  private final IdTable ids;
  private final long startNs;
  private final Block block = new Block();
  private final long[] packed = new long[Block.WORDS];
  private int size;

  Window(IdTable ids, long startNs) {
    this.ids = ids;
    this.startNs = startNs;
    lastUses.defaultReturnValue(NO_USE);
  }

  int size() {
    return size;
  }

  int[] threads() {
    return drafts.keySet().toIntArray();
  }

  void add(Call call) {
    Draft draft = drafts.computeIfAbsent(call.thread, unused -> new Draft());
    int index = draft.calls.size() / ScriptLayout.WORDS;
    long source = index;
    long awaits = ScriptLayout.NO_TICKET;
    long lastUse = call.kind.namesBlock() ? use(call, index) : NO_USE;
    block.clear();
    if (lastUse != NO_USE && threadOf(lastUse) == call.thread) {
      source = (int) lastUse;
    } else if (lastUse != NO_USE) {
      awaits = size;
      drafts
          .get(threadOf(lastUse))
          .calls
          .set((int) lastUse * ScriptLayout.WORDS + ScriptLayout.HANDS_OVER, awaits);
    } else if (call.kind.namesBlock()) {
      ids.take(call.id, block);
    }
    long[] words = {
      call.kind.ordinal(),
      call.id,
      call.argument,
      call.sizeBytes,
      call.timeNs,
      call.position,
      source,
      awaits,
      ScriptLayout.NO_TICKET
    };
    draft.calls.addElements(draft.calls.size(), words);
    block.store(packed, 0);
    draft.blocks.addElements(draft.blocks.size(), packed);
    size++;
  }

  /** The thread's script, once; null if it has none left to play. */
  @Nullable Script take(int thread) {
    Draft draft = drafts.remove(thread);
    return draft == null
        ? null
        : new Script(startNs, draft.calls.toLongArray(), draft.blocks.toLongArray());
  }

  void finish(int thread, long[] blocks) {
    results.put(thread, blocks);
  }

  /** Returns the blocks that outlive the window to the table. */
  void close() {
    lastUses
        .long2LongEntrySet()
        .fastForEach(
            entry -> {
              block.load(
                  results.get(threadOf(entry.getLongValue())),
                  (int) entry.getLongValue() * Block.WORDS);
              ids.put(entry.getLongKey(), block);
            });
  }

  /** A free ends the ID's story, so a later use of the same ID waits for nobody. */
  private long use(Call call, int index) {
    return call.kind == CallKind.FREE
        ? lastUses.remove(call.id)
        : lastUses.put(call.id, (long) call.thread << Integer.SIZE | index);
  }

  private static int threadOf(long use) {
    return (int) (use >>> Integer.SIZE);
  }
}
