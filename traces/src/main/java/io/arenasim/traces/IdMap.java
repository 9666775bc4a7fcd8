package io.arenasim.traces;

import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;

/**
 * A long for each ID of a trace, zero standing for none. Most traces use the lowest IDs again and
 * again, so those index an array, and only the others are hashed.
 */
public final class IdMap {
  /** Sees an ID and its value. */
  public interface Visitor {
    void visit(long id, long value);
  }

  private static final int INDEXED_BITS = 22;
  private static final int PAGE_BITS = 12;
  private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;

  private final long[][] pages = new long[1 << (INDEXED_BITS - PAGE_BITS)][];
  private final Long2LongOpenHashMap hashed = new Long2LongOpenHashMap();

  public long get(long id) {
    if (id >>> INDEXED_BITS != 0) {
      return hashed.get(id);
    }
    long[] page = pages[(int) id >>> PAGE_BITS];
    return page == null ? 0 : page[(int) id & PAGE_MASK];
  }

  /** Returns the value that it replaces. */
  public long put(long id, long value) {
    if (id >>> INDEXED_BITS != 0) {
      return value == 0 ? hashed.remove(id) : hashed.put(id, value);
    }
    long[] page = pages[(int) id >>> PAGE_BITS];
    if (page == null) {
      page = new long[PAGE_MASK + 1];
      pages[(int) id >>> PAGE_BITS] = page;
    }
    long old = page[(int) id & PAGE_MASK];
    page[(int) id & PAGE_MASK] = value;
    return old;
  }

  public long remove(long id) {
    return put(id, 0);
  }

  public void forEach(Visitor visitor) {
    for (int page = 0; page < pages.length; page++) {
      for (int at = 0; pages[page] != null && at <= PAGE_MASK; at++) {
        if (pages[page][at] != 0) {
          visitor.visit(page << PAGE_BITS | at, pages[page][at]);
        }
      }
    }
    hashed.long2LongEntrySet().fastForEach(at -> visitor.visit(at.getLongKey(), at.getLongValue()));
  }
}
