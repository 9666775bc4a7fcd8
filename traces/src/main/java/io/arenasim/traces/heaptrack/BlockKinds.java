package io.arenasim.traces.heaptrack;

import io.arenasim.traces.CallKind;
import io.arenasim.traces.reading.CallQueue;
import io.arenasim.traces.reading.IdPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/**
 * The live blocks of an interpreted file, which knows only a block's kind: its size and stack. When
 * one of a kind dies, it is taken to be the youngest.
 */
final class BlockKinds {
  private static final int NONE = -1;

  private final CallQueue calls;
  private final IdPool ids = new IdPool();
  private final LongArrayList sizeOfKind = new LongArrayList();
  private final IntArrayList siteOfKind = new IntArrayList();
  private final IntArrayList youngestOfKind = new IntArrayList();
  private final IntArrayList nextOlderOfBlock = new IntArrayList();
  private long unknownFrees;

  BlockKinds(CallQueue calls) {
    this.calls = calls;
  }

  int count() {
    return sizeOfKind.size();
  }

  long unknownFrees() {
    return unknownFrees;
  }

  int siteOf(int kind) {
    return siteOfKind.getInt(kind);
  }

  void define(long sizeBytes, int site) {
    siteOfKind.add(site);
    sizeOfKind.add(sizeBytes);
    youngestOfKind.add(NONE);
  }

  void allocate(int kind) {
    int id = ids.take();
    if (id == nextOlderOfBlock.size()) {
      nextOlderOfBlock.add(NONE);
    }
    nextOlderOfBlock.set(id, youngestOfKind.set(kind, id));
    calls.add(CallKind.MALLOC, id, 0, sizeOfKind.getLong(kind));
  }

  void free(int kind) {
    int id = youngestOfKind.getInt(kind);
    if (id == NONE) {
      unknownFrees++;
      return;
    }
    youngestOfKind.set(kind, nextOlderOfBlock.getInt(id));
    ids.giveBack(id);
    calls.add(CallKind.FREE, id, 0, 0);
  }
}
