package io.arenasim.arenas.misuse;

import static io.arenasim.arenas.Sizes.isBelow;
import static io.arenasim.arenas.misuse.Image.Field.BACKWARD;
import static io.arenasim.arenas.misuse.Image.Field.FORWARD;
import static io.arenasim.arenas.misuse.Image.Field.PREVIOUS_SIZE;
import static io.arenasim.arenas.misuse.Image.Field.SIZE;
import static io.arenasim.arenas.misuse.Image.PREVIOUS_IN_USE;

import io.arenasim.arenas.Sizes;
import java.util.function.BooleanSupplier;

/**
 * What {@code _int_malloc}, {@code _int_free} and {@code unlink_chunk} demand of a chunk before
 * they use it, in their order and words.
 */
public final class ArenaChecks {
  private static final int UNSORTED = 1;

  private final Image image;
  private final Sizes sizes;
  private final ArenaRecord arena;

  public ArenaChecks(Image image, ArenaRecord arena) {
    this.image = image;
    this.sizes = image.sizes();
    this.arena = arena;
  }

  /** Only the newest chunk of the fastbin is compared, so a double free can hide behind another. */
  void beforeFastFree(long chunk) {
    long bytes = image.size(chunk);
    image.require(hasSaneSize(chunk + bytes), "free(): invalid next size (fast)");
    image.require(
        image.word(arena.fastbinFor(bytes)) != chunk, "double free or corruption (fasttop)");
  }

  /** Under the arena's lock it is safe to look at the newest chunk of the fastbin as well. */
  public void beforeLockedFastFree(long chunk) {
    beforeFastFree(chunk);
    long bytes = image.size(chunk);
    long newest = image.word(arena.fastbinFor(bytes));
    image.require(newest == 0 || fitsFastbin(newest, bytes), "invalid fastbin entry (free)");
  }

  public void beforeMerge(long chunk) {
    long top = image.word(arena.top());
    long next = chunk + image.size(chunk);
    image.require(chunk != top, "double free or corruption (top)");
    image.require(
        image.word(arena.contiguity()) == 0 || isBelow(image.wrapped(next), top + image.size(top)),
        "double free or corruption (out)");
    image.require(image.has(next, PREVIOUS_IN_USE), "double free or corruption (!prev)");
    image.require(hasSaneSize(next), "free(): invalid next size (normal)");
    checkNeighbours(chunk, "while consolidating");
  }

  public void beforeConsolidation(long chunk, long binsBytes) {
    image.require(fitsFastbin(chunk, binsBytes), "malloc_consolidate(): invalid chunk size");
    checkNeighbours(chunk, "in fastbins");
  }

  public void afterFastTake(long chunk, long binsBytes) {
    image.require(fitsFastbin(chunk, binsBytes), "malloc(): memory corruption (fast)");
  }

  public void beforeSmallTake(long chunk) {
    image.require(isLinkedBackward(chunk), "malloc(): smallbin double linked list corrupted");
  }

  public void beforeUnsortedTake(long chunk) {
    long bytes = image.size(chunk);
    long next = chunk + bytes;
    image.require(isWithin(bytes, sizes.headerBytes() + 1), "malloc(): invalid size (unsorted)");
    image.require(
        isWithin(image.get(next, SIZE), sizes.headerBytes()),
        "malloc(): invalid next size (unsorted)");
    image.require(
        (image.get(next, PREVIOUS_SIZE) & ~Image.FLAGS) == bytes,
        "malloc(): mismatching next->prev_size (unsorted)");
    image.require(
        isLinkedBackward(chunk) && image.get(chunk, FORWARD) == arena.bin(UNSORTED),
        "malloc(): unsorted double linked list corrupted");
    image.require(
        !image.has(next, PREVIOUS_IN_USE), "malloc(): invalid next->prev_inuse (unsorted)");
  }

  public void beforeUnlink(long chunk) {
    long bytes = image.size(chunk);
    image.require(image.get(chunk + bytes, PREVIOUS_SIZE) == bytes, "corrupted size vs. prev_size");
    image.require(
        image.get(image.get(chunk, FORWARD), BACKWARD) == chunk && isLinkedBackward(chunk),
        "corrupted double-linked list");
  }

  /** {@code wouldMap} tells whether a request that the top is too small for gets a mapping. */
  public void beforeTopCut(long top, long chunkBytes, BooleanSupplier wouldMap) {
    long bytes = image.size(top);
    image.require(isWithin(bytes, 0), "malloc(): corrupted top size");
    boolean canGrow =
        bytes >= sizes.minChunkBytes()
            && image.has(top, PREVIOUS_IN_USE)
            && image.platform().isPageAligned(top + bytes);
    image.require(
        canGrow || bytes - sizes.minChunkBytes() >= chunkBytes || wouldMap.getAsBoolean(),
        "Fatal glibc error: malloc assertion failure in sysmalloc");
  }

  void beforeResize(long chunk) {
    image.require(hasSaneSize(chunk), "realloc(): invalid old size");
    image.require(hasSaneSize(chunk + image.size(chunk)), "realloc(): invalid next size");
  }

  private void checkNeighbours(long chunk, String occasion) {
    if (!image.has(chunk, PREVIOUS_IN_USE)) {
      long previousBytes = image.get(chunk, PREVIOUS_SIZE);
      image.require(
          image.size(chunk - previousBytes) == previousBytes,
          "corrupted size vs. prev_size " + occasion);
      beforeUnlink(chunk - previousBytes);
    }
    long next = chunk + image.size(chunk);
    if (image.wrapped(next) != image.word(arena.top())
        && !image.has(next + image.size(next), PREVIOUS_IN_USE)) {
      beforeUnlink(next);
    }
  }

  private boolean isLinkedBackward(long chunk) {
    return image.get(image.get(chunk, BACKWARD), FORWARD) == chunk;
  }

  /** The fastbin is worked out from the size's low 32 bits alone. */
  private boolean fitsFastbin(long chunk, long binsBytes) {
    return sizes.fastbin(Integer.toUnsignedLong((int) image.size(chunk)))
        == sizes.fastbin(binsBytes);
  }

  private boolean hasSaneSize(long chunk) {
    return isBelow(sizes.headerBytes(), image.get(chunk, SIZE))
        && isBelow(image.size(chunk), image.word(arena.systemBytes()));
  }

  private boolean isWithin(long bytes, long leastBytes) {
    return !isBelow(bytes, leastBytes) && !isBelow(image.word(arena.systemBytes()), bytes);
  }
}
