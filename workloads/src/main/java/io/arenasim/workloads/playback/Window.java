package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.function.Consumer;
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

  /** As {@link #lastUses}, for freed IDs that must stay known as dangling pointers. */
  private final Long2LongOpenHashMap lastFrees = new Long2LongOpenHashMap();

  private final boolean keepsFreed;
  private final IdTable ids;
  private final long startNs;
  private final Block block = new Block();
  private final long[] packed = new long[Block.WORDS];
  private int size;

  Window(IdTable ids, long startNs, boolean keepsFreed) {
    this.keepsFreed = keepsFreed;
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

  /** Whether the ID will stand for a block, or for a failed allocation, after the calls so far. */
  boolean holds(long id) {
    ids.peek(id, block);
    return lastUses.containsKey(id) || !(IdRules.isUnused(block) || IdRules.isBare(block));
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
      ScriptLayout.NO_TICKET,
      call.options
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

  /** Shows the blocks of the scripts that no thread is playing. */
  void forEachLive(Consumer<Block> visitor) {
    drafts.values().forEach(draft -> visitAll(draft.blocks.toLongArray(), visitor));
    results.values().forEach(blocks -> visitAll(blocks, visitor));
  }

  static void visitAll(long[] blocks, Consumer<Block> visitor) {
    Block block = new Block();
    for (int at = 0; at < blocks.length; at += Block.WORDS) {
      block.load(blocks, at);
      if (!block.isNull()) {
        visitor.accept(block);
      }
    }
  }

  /** Returns the blocks that outlive the window to the table. */
  void close() {
    lastFrees.forEach(lastUses::putIfAbsent);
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
    long use = (long) call.thread << Integer.SIZE | index;
    if (call.kind != CallKind.FREE) {
      return lastUses.put(call.id, use);
    }
    if (keepsFreed) {
      lastFrees.put(call.id, use);
    }
    return lastUses.remove(call.id);
  }

  private static int threadOf(long use) {
    return (int) (use >>> Integer.SIZE);
  }
}
