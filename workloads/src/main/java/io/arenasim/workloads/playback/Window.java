package io.arenasim.workloads.playback;

import static java.util.Objects.requireNonNull;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.IdMap;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.playback.PlaybackAnswer.Script;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.ObjectArrays;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stretch of a trace that is being played, divided into a script for each thread. Threads
 * overlap within it. The blocks that it names leave the table until it is closed.
 */
final class Window {
  static final int MAX_CALLS = 1 << 14;

  // The last use of an ID, in one word: the call's index, its slot, these flags, and its thread.
  private static final int SLOT_SHIFT = 16;
  private static final long FREED = 1L << 32;
  private static final long MALLOCED = FREED << 1;
  private static final int THREAD_SHIFT = 34;
  private static final long NO_USE = 0;

  /** What the window holds of one thread. */
  private static final class Share {
    @Nullable ScriptDraft draft;
    long @Nullable [] blocksLeft;
    int lastSize;
  }

  private final IdTable ids;
  private final IdMap lastUses = new IdMap();
  private final LongArrayList usedIds = new LongArrayList();
  private final IntArrayList threads = new IntArrayList();
  private final Block block = new Block();
  private Share[] shares = {};
  private long startNs;
  private int size;

  Window(IdTable ids) {
    this.ids = ids;
  }

  /** Starts the next stretch, at this time of the recording. */
  void open(long recordedNs) {
    startNs = recordedNs;
  }

  int size() {
    return size;
  }

  /** In the order of their first calls. */
  int[] threads() {
    return threads.toIntArray();
  }

  /** Whether the ID will stand for a block, or for a failed allocation, after the calls so far. */
  boolean holds(long id) {
    long lastUse = lastUses.get(id);
    if (lastUse != NO_USE) {
      return (lastUse & FREED) == 0;
    }
    ids.peek(id, block);
    return !(IdRules.isUnused(block) || IdRules.isBare(block));
  }

  void add(Call call) {
    ScriptDraft draft = draftOf(call.thread);
    size++;
    if (!call.kind.namesBlock()) {
      draft.add(call, ScriptDraft.NO_SLOT, CallDetails.NO_TICKET, false);
      return;
    }
    long lastUse = lastUses.get(call.id);
    boolean isOwn = lastUse != NO_USE && threadOf(lastUse) == call.thread;
    // After a free the ID names a new block, whose calls need not wait for the old one.
    boolean awaits = lastUse != NO_USE && !isOwn && (lastUse & FREED) == 0;
    if (awaits) {
      draftOf(threadOf(lastUse)).handOverAfter((char) lastUse, size);
    }
    int slot = isOwn ? slotOf(lastUse) : draft.addSlot(blockBefore(call.id, lastUse));
    boolean frees = call.kind == CallKind.FREE;
    boolean isSound =
        lastUse == NO_USE ? frees != block.isNull() : (lastUse & (frees ? MALLOCED : FREED)) != 0;
    long flags = frees ? FREED : call.kind == CallKind.MALLOC ? MALLOCED : 0;
    lastUses.put(
        call.id,
        (long) call.thread << THREAD_SHIFT | flags | (long) slot << SLOT_SHIFT | draft.size());
    draft.add(call, slot, awaits ? size : CallDetails.NO_TICKET, isSound);
  }

  /** The thread's script, once; null if it has none left to play. */
  @Nullable Script take(int thread, long openedNs) {
    Share share = shareOf(thread);
    ScriptDraft draft = share.draft;
    if (draft == null) {
      return null;
    }
    share.draft = null;
    share.lastSize = draft.size();
    return draft.toScript(openedNs);
  }

  void finish(int thread, long[] blocks) {
    shares[thread].blocksLeft = blocks;
  }

  /** Returns the blocks that outlive the window to the table. */
  void close() {
    for (int i = 0; i < usedIds.size(); i++) {
      long id = usedIds.getLong(i);
      long lastUse = lastUses.remove(id);
      long[] blocksLeft = requireNonNull(shares[threadOf(lastUse)].blocksLeft);
      block.load(blocksLeft, slotOf(lastUse) * Block.WORDS);
      ids.put(id, block);
    }
    threads.forEach(thread -> shares[thread].blocksLeft = null);
    threads.clear();
    usedIds.clear();
    size = 0;
  }

  /** Shows the blocks of the scripts that no thread is playing. */
  void forEachLive(Consumer<Block> visitor) {
    for (int thread : threads()) {
      Share share = shares[thread];
      long[] blocks = share.draft == null ? share.blocksLeft : share.draft.blocks();
      if (blocks != null) {
        visitAll(blocks, visitor);
      }
    }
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

  /** What a new slot starts with: the ID's block from before the window, unless that is in use. */
  private Block blockBefore(long id, long lastUse) {
    if (lastUse == NO_USE) {
      usedIds.add(id);
      ids.take(id, block);
    } else {
      block.clear();
    }
    return block;
  }

  private ScriptDraft draftOf(int thread) {
    Share share = shareOf(thread);
    if (share.draft == null) {
      share.draft = new ScriptDraft(startNs, share.lastSize);
      threads.add(thread);
    }
    return share.draft;
  }

  private Share shareOf(int thread) {
    if (thread >= shares.length) {
      shares = ObjectArrays.grow(shares, thread + 1);
    }
    if (shares[thread] == null) {
      shares[thread] = new Share();
    }
    return shares[thread];
  }

  private static int threadOf(long use) {
    return (int) (use >>> THREAD_SHIFT);
  }

  private static int slotOf(long use) {
    return (char) (use >>> SLOT_SHIFT);
  }
}
