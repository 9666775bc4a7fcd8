package io.arenasim.arenas.ptmalloc.chunks;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.ArenaPages;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.layout.HeapLayout.State;

/**
 * The headers of one arena's chunks ({@code malloc_chunk}), known by handle. Where glibc finds a
 * neighbour through boundary tags, a header here links to it; payloads are not stored.
 */
public sealed class Chunks extends HeaderTable permits MirroredChunks {
  public static final int NONE = 0;

  /** Handles below this are the list heads of the bins with the same numbers. */
  public static final int BINS = 128;

  /** The address, then the state, then the header's last {@link RequestCost#user}. */
  private static final int PLACE = 0;

  private static final int SIZE = 1;

  /** The chunks before and after it in memory. */
  private static final int BEFORE = 0;

  private static final int AFTER = 1;

  /** The links of its bin. */
  private static final int FORWARD = 2;

  private static final int BACKWARD = 3;

  /** An arena that has never had more headers than this keeps them all in some cache. */
  private static final int CACHED_HEADERS = 2048;

  private static final int STATE_SHIFT = 47;
  private static final int USER_SHIFT = 50;
  private static final long ADDRESS_MASK = (1L << STATE_SHIFT) - 1;
  private static final long STATE_MASK = 7L << STATE_SHIFT;
  private static final int BINNED_STATES =
      1 << State.UNSORTED.ordinal() | 1 << State.SMALL.ordinal() | 1 << State.LARGE.ordinal();
  private static final State[] STATES = State.values();

  private final Sizes sizes;
  private final long headerBytes;
  private final RequestCost cost;
  private final ArenaPages memory;

  private int recycled = NONE;

  public Chunks(ArenaContext context) {
    super(BINS);
    sizes = context.sizes();
    headerBytes = sizes.headerBytes();
    cost = context.cost();
    memory = context.memory();
  }

  public final Sizes sizes() {
    return sizes;
  }

  public long address(int chunk) {
    return word(chunk, PLACE) & ADDRESS_MASK;
  }

  public long blockAddress(int chunk) {
    return address(chunk) + headerBytes;
  }

  public long size(int chunk) {
    return word(chunk, SIZE);
  }

  public long end(int chunk) {
    return address(chunk) + size(chunk);
  }

  public State state(int chunk) {
    return STATES[(int) ((word(chunk, PLACE) & STATE_MASK) >>> STATE_SHIFT)];
  }

  /** Whether its neighbours see it as free. Chunks in fastbins and tcache pass for in use. */
  public boolean isBinned(int chunk) {
    return (BINNED_STATES >>> ((word(chunk, PLACE) & STATE_MASK) >>> STATE_SHIFT) & 1) != 0;
  }

  public int before(int chunk) {
    return link(chunk, BEFORE);
  }

  public int after(int chunk) {
    return link(chunk, AFTER);
  }

  public int forward(int chunk) {
    return link(chunk, FORWARD);
  }

  public int backward(int chunk) {
    return link(chunk, BACKWARD);
  }

  public void setSize(int chunk, long bytes) {
    setWord(chunk, SIZE, bytes);
  }

  public void setState(int chunk, State state) {
    setInPlace(chunk, STATE_MASK, (long) state.ordinal() << STATE_SHIFT);
  }

  public void setForward(int chunk, int to) {
    setLink(chunk, FORWARD, to);
  }

  public void setBackward(int chunk, int to) {
    setLink(chunk, BACKWARD, to);
  }

  /** glibc would check the chunk now. Only chunks that a program can damage need it. */
  public void check(Checkpoint point, int chunk) {}

  /**
   * glibc's {@code free_perturb}: sets the bytes of a chunk's block that are not lent to the next.
   */
  public void perturb(int chunk, int value) {
    memory.touch(blockAddress(chunk), size(chunk) - headerBytes);
  }

  /** Charges for using a header, and for fetching it unless this core still has it. */
  public void visit(int chunk) {
    if (cost.hasSeveralUsers()) {
      cost.endFetch();
    }
    visitAlongside(chunk);
  }

  /** As {@link #visit}, for a header that the CPU can fetch together with the one before. */
  public void visitAlongside(int chunk) {
    cost.step(1);
    fetch(chunk);
  }

  /** Only the wait of a visit. */
  public final void fetch(int chunk) {
    if (cost.hasSeveralUsers() && (isElsewhere(chunk) || outgrowsCaches())) {
      awaitHeader(chunk);
    }
  }

  /** As {@link #visitAlongside}, for a header that is only checked: its last user keeps a copy. */
  public void readAlongside(int chunk) {
    long place = word(chunk, PLACE);
    visitAlongside(chunk);
    if (cost.hasSeveralUsers()) {
      setWord(chunk, PLACE, place);
    }
  }

  /** As {@link #visitAlongside} for each of two headers. */
  public void visitAlongside(int first, int second) {
    if (areCached(first, second, second)) {
      cost.step(2);
    } else {
      awaitAlongside(first, second);
    }
  }

  /** As {@link #visit} for a chunk, and then for its two neighbours in a list together. */
  public void visitLinked(int chunk, int predecessor, int successor) {
    if (areCached(chunk, predecessor, successor)) {
      cost.endFetch();
      cost.step(3);
    } else {
      awaitLinked(chunk, predecessor, successor);
    }
  }

  /** The fast path: whether visits to these headers come to no more than their steps. */
  boolean areCached(int first, int second, int third) {
    if (!cost.hasSeveralUsers()) {
      return true;
    }
    long own = cost.user() << USER_SHIFT;
    long unlike =
        (word(first, PLACE) ^ own) | (word(second, PLACE) ^ own) | (word(third, PLACE) ^ own);
    return unlike >>> USER_SHIFT == 0 && !outgrowsCaches();
  }

  private void awaitAlongside(int first, int second) {
    visitAlongside(first);
    visitAlongside(second);
  }

  private void awaitLinked(int chunk, int predecessor, int successor) {
    visit(chunk);
    visit(predecessor);
    visitAlongside(successor);
  }

  /** As {@link #visit}, for a chunk that leaves a fastbin. */
  public void visitFast(int chunk) {
    cost.step(1);
    if (!cost.hasSeveralUsers()) {
      return;
    }
    cost.fetchFastbins();
    if (isElsewhere(chunk)) {
      moveToCaller(chunk);
      cost.fetchFastLine(address(chunk));
    }
  }

  private boolean isElsewhere(int chunk) {
    return word(chunk, PLACE) >>> USER_SHIFT != cost.user();
  }

  private boolean outgrowsCaches() {
    return rows() > CACHED_HEADERS;
  }

  private void awaitHeader(int chunk) {
    if (outgrowsCaches() && chunk >= BINS) {
      cost.reloadLine(address(chunk));
    }
    if (isElsewhere(chunk)) {
      moveToCaller(chunk);
      cost.fetchLine(chunk >= BINS && sizes.isSmall(size(chunk)));
    }
  }

  private void moveToCaller(int chunk) {
    setInPlace(chunk, -1L << USER_SHIFT, cost.user() << USER_SHIFT);
  }

  /** Writes the header of a new chunk that is in use and has no neighbours yet. */
  public int create(long address, long bytes) {
    int chunk = recycled == NONE ? addRow() : recycled;
    recycled = recycled == NONE ? NONE : forward(chunk);
    setWord(chunk, PLACE, address | cost.user() << USER_SHIFT);
    setLink(chunk, BEFORE, NONE);
    setLink(chunk, AFTER, NONE);
    setSize(chunk, bytes);
    cost.step(1);
    cost.endFetch();
    if (cost.hasSeveralUsers()) {
      cost.loadLine(address);
    }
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
    setLink(first, AFTER, second);
    setLink(second, BEFORE, first);
  }

  private void setInPlace(int chunk, long mask, long bits) {
    setWord(chunk, PLACE, (word(chunk, PLACE) & ~mask) | bits);
  }
}
