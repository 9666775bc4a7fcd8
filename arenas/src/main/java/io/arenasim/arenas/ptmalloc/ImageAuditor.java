package io.arenasim.arenas.ptmalloc;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.RequestCost;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.misuse.ArenaChecks;
import io.arenasim.arenas.misuse.ArenaRecord;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.ptmalloc.chunks.Checkpoint;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.ptmalloc.chunks.MirroredChunks;
import org.jspecify.annotations.Nullable;

/** Brings an arena's {@link Image} up to date at each {@link Checkpoint}, and has it checked. */
final class ImageAuditor implements MirroredChunks.Checker {
  final MirroredChunks chunks;
  private final Image image;
  private final ArenaRecord arena;
  private final ArenaChecks checks;
  private final GlobalsPort globals;
  private final RequestCost cost;
  private final boolean isMain;
  private @Nullable Allocator allocator;
  private @Nullable HeapTotals published;
  private Checkpoint lastPoint = Checkpoint.TOP_CUT;
  private boolean isContiguous;
  private long wantedBytes;

  /** The program's own free, whose way into a fastbin the thread has checked. */
  boolean isPlainFree;

  ImageAuditor(ArenaContext context, int arenaNumber) {
    cost = context.cost();
    globals = context.globals();
    image = new Image(context.setup(), context.system(), cost::note);
    arena = ArenaRecord.of(arenaNumber, image);
    checks = new ArenaChecks(image, arena);
    isMain = arenaNumber == ArenaList.MAIN;
    isContiguous = isMain;
    chunks = new MirroredChunks(context, image, arenaNumber, this);
  }

  void watch(Allocator watched) {
    allocator = watched;
    chunks.startMirroring();
  }

  void expectRequest(long requestBytes) {
    wantedBytes = image.sizes().chunkFor(requestBytes);
  }

  /** Merging and resizing go by a chunk's header and the two that follow it. */
  void expectTrueNeighbourhood(int chunk) {
    int next = chunks.after(chunk);
    int beyond = chunks.after(next);
    image.expect(
        chunks.headers.showsTruth(chunk)
            && chunks.headers.showsTrueSize(next)
            && (beyond == Chunks.NONE
                || image.has(chunks.address(beyond), Image.PREVIOUS_IN_USE)
                    != chunks.isBinned(next)));
  }

  /** {@code malloc_trim} gives back the pages that the headers of free chunks claim. */
  void expectTrueFreeSizes() {
    requireNonNull(allocator)
        .forEachFree((start, bytes) -> image.expect(image.size(start) == bytes));
  }

  void publish() {
    chunks.headers.flush();
    HeapTotals now = requireNonNull(allocator).totals();
    if (published == null || now.topAddress() != published.topAddress()) {
      image.setWord(arena.top(), now.topAddress());
    }
    boolean hasNewHeap = (cost.route() & Route.HEAP_ADDED.bit()) != 0;
    if (published == null || hasNewHeap || now.systemBytes() != published.systemBytes()) {
      isContiguous &= !hasNewHeap;
      image.setWord(arena.systemBytes(), now.systemBytes());
      image.setWord(arena.contiguity(), isContiguous ? 1 : 0);
      if (!isMain && now.topAddress() != 0) {
        image.setWord(now.topAddress() & -image.sizes().heapSpanBytes(), arena.address());
      }
    }
    published = now;
  }

  @Override
  public void check(Checkpoint point, int chunk) {
    if (chunk == Chunks.NONE || (point == Checkpoint.FAST_FREE && isPlainFree)) {
      return;
    }
    publish();
    lastPoint = point;
    long address = chunks.address(chunk);
    // A large bin gives out the second of two equal chunks only if their headers are equal.
    boolean isFollower =
        chunks.state(chunk) == HeapLayout.State.LARGE
            && chunks.size(chunks.backward(chunk)) == chunks.size(chunk);
    image.expect(!isFollower || chunks.headers.showsTrueSize(chunk));
    switch (point) {
      case FAST_TAKEN -> checks.afterFastTake(address, chunks.size(chunk));
      case SMALL_TAKE -> checks.beforeSmallTake(address);
      case UNSORTED_TAKE -> checks.beforeUnsortedTake(address);
      case UNLINK -> checks.beforeUnlink(address);
      case TOP_CUT -> checks.beforeTopCut(address, wantedBytes, this::wouldMap);
      case FAST_FREE -> checks.beforeLockedFastFree(address);
      case MERGE -> checks.beforeMerge(address);
      case CONSOLIDATE -> checks.beforeConsolidation(address, chunks.size(chunk));
    }
    if (point == Checkpoint.MERGE || point == Checkpoint.CONSOLIDATE) {
      expectTrueNeighbourhood(chunk);
    } else if (point != Checkpoint.SMALL_TAKE) {
      image.expect(chunks.headers.showsTrueSize(chunk));
    }
  }

  @Override
  public void checkInsertion(int successor) {
    boolean isUnsorted = chunks.state(successor) == HeapLayout.State.UNSORTED;
    if (lastPoint == Checkpoint.MERGE) {
      image.require(
          false,
          isUnsorted
              ? "free(): corrupted unsorted chunks"
              : "free(): chunks in smallbin corrupted");
    } else {
      image.expect(
          lastPoint == Checkpoint.CONSOLIDATE || image.sizes().isSmall(chunks.size(successor)));
    }
  }

  private boolean wouldMap() {
    MallocParameters now = globals.parameters();
    return now.mayMap() && !Sizes.isBelow(wantedBytes, now.mmapThresholdBytes());
  }
}
