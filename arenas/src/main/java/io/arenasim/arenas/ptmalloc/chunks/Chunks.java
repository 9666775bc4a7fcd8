package io.arenasim.arenas.ptmalloc.chunks;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout.State;
import java.util.Arrays;

/**
 * The headers of one arena's chunks ({@code malloc_chunk}), four words each and known by handle.
 * Where glibc finds a neighbour through boundary tags, a header here links to it; payloads are not
 * stored.
 */
public sealed class Chunks permits MirroredChunks {
  public static final int NONE = 0;

  /** Handles below this are the list heads of the bins with the same numbers. */
  public static final int BINS = 128;

  /** The address, then the state, then the header's last {@link RequestCost#user}. */
  private static final int PLACE = 0;

  private static final int SIZE = 1;

  /** The chunks before and after it in memory. */
  private static final int NEIGHBOURS = 2;

  /** The forward and backward links of its bin. */
  private static final int LINKS = 3;

  private static final int WORDS = 4;
  private static final int STATE_SHIFT = 47;
  private static final int USER_SHIFT = 50;
  private static final long ADDRESS_MASK = (1L << STATE_SHIFT) - 1;
  private static final long STATE_MASK = 7L << STATE_SHIFT;
  private static final long LOW_HALF = 0xffff_ffffL;
  private static final int PAGE_SHIFT = 13;
  private static final int PAGE_MASK = (1 << PAGE_SHIFT) - 1;
  private static final int WORD_MASK = (WORDS << PAGE_SHIFT) - 1;
  private static final int BINNED_STATES =
      1 << State.UNSORTED.ordinal() | 1 << State.SMALL.ordinal() | 1 << State.LARGE.ordinal();
  private static final State[] STATES = State.values();

  private final Sizes sizes;
  private final long headerBytes;
  private final RequestCost cost;
  private final ArenaPages memory;

  /** Paged, so that growing never copies millions. The first page starts small. */
  private long[][] pages = new long[1][];

  private long[] first = new long[2 * BINS * WORDS];

  private int used = BINS;
  private int recycled = NONE;

  public Chunks(ArenaContext context) {
    sizes = context.sizes();
    headerBytes = sizes.headerBytes();
    cost = context.cost();
    memory = context.memory();
  }

  public final Sizes sizes() {
    return sizes;
  }

  public long address(int chunk) {
    return get(chunk, PLACE) & ADDRESS_MASK;
  }

  public long blockAddress(int chunk) {
    return address(chunk) + headerBytes;
  }

  public long size(int chunk) {
    return get(chunk, SIZE);
  }

  public long end(int chunk) {
    return address(chunk) + size(chunk);
  }

  public State state(int chunk) {
    return STATES[(int) ((get(chunk, PLACE) & STATE_MASK) >>> STATE_SHIFT)];
  }

  /** Whether its neighbours see it as free. Chunks in fastbins and tcache pass for in use. */
  public boolean isBinned(int chunk) {
    return (BINNED_STATES >>> ((get(chunk, PLACE) & STATE_MASK) >>> STATE_SHIFT) & 1) != 0;
  }

  public int before(int chunk) {
    return (int) get(chunk, NEIGHBOURS);
  }

  public int after(int chunk) {
    return (int) (get(chunk, NEIGHBOURS) >>> Integer.SIZE);
  }

  public int forward(int chunk) {
    return (int) get(chunk, LINKS);
  }

  public int backward(int chunk) {
    return (int) (get(chunk, LINKS) >>> Integer.SIZE);
  }

  public void setSize(int chunk, long bytes) {
    set(chunk, SIZE, -1, bytes);
  }

  public void setState(int chunk, State state) {
    set(chunk, PLACE, STATE_MASK, (long) state.ordinal() << STATE_SHIFT);
  }

  public void setForward(int chunk, int to) {
    set(chunk, LINKS, LOW_HALF, to);
  }

  public void setBackward(int chunk, int to) {
    set(chunk, LINKS, ~LOW_HALF, (long) to << Integer.SIZE);
  }

  /** glibc would check the chunk now. Only chunks that a program can damage need it. */
  public void check(Checkpoint point, int chunk) {}

  /**
   * glibc's {@code free_perturb}: sets the bytes of a chunk's block that are not lent to the next.
   */
  public void perturb(int chunk, int value) {
    memory.touch(blockAddress(chunk), size(chunk) - headerBytes);
  }

  /** Charges for using a header, and for fetching it if another core used it last. */
  public void visit(int chunk) {
    if (cost.hasSeveralUsers()) {
      cost.endFetch();
    }
    visitAlongside(chunk);
  }

  /** As {@link #visit}, for a header that the CPU can fetch together with the one before. */
  public void visitAlongside(int chunk) {
    cost.step(1);
    if (isElsewhere(chunk)) {
      fetch(chunk);
    }
  }

  /** As {@link #visit}, for a chunk that leaves a fastbin. */
  public void visitFast(int chunk) {
    cost.step(1);
    if (isElsewhere(chunk)) {
      moveToCaller(chunk);
      cost.fetchFastLine();
    }
  }

  private boolean isElsewhere(int chunk) {
    return cost.hasSeveralUsers() && get(chunk, PLACE) >>> USER_SHIFT != cost.user();
  }

  private void fetch(int chunk) {
    moveToCaller(chunk);
    cost.fetchLine(address(chunk));
  }

  private void moveToCaller(int chunk) {
    set(chunk, PLACE, -1L << USER_SHIFT, cost.user() << USER_SHIFT);
  }

  /** Writes the header of a new chunk that is in use and has no neighbours yet. */
  public int create(long address, long bytes) {
    int chunk = recycled == NONE ? fresh() : recycled;
    recycled = recycled == NONE ? NONE : forward(chunk);
    set(chunk, PLACE, -1, address | cost.user() << USER_SHIFT);
    set(chunk, NEIGHBOURS, -1, 0);
    setSize(chunk, bytes);
    visit(chunk);
    memory.touch(address, headerBytes);
    return chunk;
  }

  /** Cuts a chunk down to {@code keptBytes}, and returns the rest as a chunk in use. */
  public int split(int chunk, long keptBytes) {
    int rest = create(address(chunk) + keptBytes, size(chunk) - keptBytes);
    setSize(chunk, keptBytes);
    adjoin(rest, after(chunk));
    adjoin(chunk, rest);
    return rest;
  }

  /** Makes the chunk after this one part of it. */
  public void absorbNext(int chunk) {
    int next = after(chunk);
    setSize(chunk, size(chunk) + size(next));
    adjoin(chunk, after(next));
    discard(next);
  }

  public void discard(int chunk) {
    setForward(chunk, recycled);
    recycled = chunk;
  }

  private void adjoin(int first, int second) {
    set(first, NEIGHBOURS, ~LOW_HALF, (long) second << Integer.SIZE);
    set(second, NEIGHBOURS, LOW_HALF, first);
  }

  private int fresh() {
    int page = used >>> PAGE_SHIFT;
    if (page == pages.length) {
      pages = Arrays.copyOf(pages, page * 2);
    }
    if ((used & PAGE_MASK) == 0) {
      pages[page] = new long[WORDS << PAGE_SHIFT];
    } else if (page == 0 && used * WORDS == first.length) {
      first = Arrays.copyOf(first, used * WORDS * 2);
    }
    return used++;
  }

  private long get(int chunk, int word) {
    int at = chunk * WORDS + word;
    return isInFirstPage(at) ? first[at] : pages[chunk >>> PAGE_SHIFT][at & WORD_MASK];
  }

  private void set(int chunk, int word, long mask, long bits) {
    int at = chunk * WORDS + word;
    if (isInFirstPage(at)) {
      first[at] = (first[at] & ~mask) | bits;
    } else {
      long[] page = pages[chunk >>> PAGE_SHIFT];
      page[at & WORD_MASK] = (page[at & WORD_MASK] & ~mask) | bits;
    }
  }

  /** Fast path: most arenas fit in one page, and this test doubles as the bounds check. */
  private boolean isInFirstPage(int at) {
    return at >= 0 && at < first.length;
  }
}
