package io.arenasim.threads.malloc;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.misuse.ArenaRecord;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.misuse.PointerChecks;
import io.arenasim.threads.tcache.BlockImage;
import io.arenasim.workloads.Block;

/**
 * MALLOC_CHECK_'s guards in the {@link Image}: {@code mem2mem_check} and {@code mem2chunk_check}.
 */
final class GuardBytes {
  private static final int LARGEST_STEP = 0xff;
  private static final long NOT_FOUND = 0;

  private final BlockImage blocks;
  private final Image image;
  private final PointerChecks checks;
  private final ArenaRecord main;

  private final long heapStart;

  GuardBytes(ThreadContext context) {
    blocks = context.newBlockImage();
    image = blocks.memory();
    checks = new PointerChecks(image, GlobalsActor.portVia(context.transport));
    main = ArenaRecord.of(ArenaList.MAIN, image);

    heapStart = context.setup.breakStart();
  }

  void fillAndWrite(Block block, long bytes) {
    blocks.fill(block, bytes);
    write(block, bytes);
  }

  /** After the block comes its guard; each byte of the chain says how far back the next one is. */
  void write(Block block, long bytes) {
    int guard = guardOf(block.address);
    for (long at = block.usableBytes - 1; at > bytes; ) {
      int step = (int) Math.min(at - bytes, LARGEST_STEP);
      step -= step == guard ? 1 : 0;
      image.fill(block.address + at, 1, step);
      at -= step;
    }
    image.fill(block.address + bytes, 1, guard);
  }

  void checkFree(Block block) {
    checkFree(block.address);
    if (image.isAlive() && !blocks.hasTrueHeader(block)) {
      image.expect(false);
      blocks.mendHeader(block);
    }
  }

  void checkStrayFree(long address) {
    checkFree(address);
    image.expect(false);
  }

  void checkRealloc(long address) {
    image.require(findGuard(address) != NOT_FOUND, "realloc(): invalid pointer");
  }

  void checkStrayRealloc(long address) {
    checkRealloc(address);
    image.expect(false);
  }

  /** glibc's {@code top_check}. */
  void checkTop() {
    long top = image.word(main.top());
    if (top != 0) {
      boolean isSound =
          !image.has(top, Image.MAPPED)
              && image.has(top, Image.PREVIOUS_IN_USE)
              && image.size(top) >= image.sizes().minChunkBytes()
              && (!isContiguous() || top + image.size(top) == heapEnd());
      image.require(isSound, "malloc: top chunk is corrupt");
    }
  }

  /** The guard is inverted, so that a second free finds none. */
  private void checkFree(long address) {
    long guardAt = findGuard(address);
    image.require(guardAt != NOT_FOUND, "free(): invalid pointer");
    if (image.isAlive()) {
      image.fill(guardAt, 1, guardOf(address) ^ 0xff);
      checks.beforeFree(image.chunkOf(address), chunkBytes -> false);
    }
  }

  private long findGuard(long address) {
    long chunk = image.chunkOf(address);
    if (!image.isAligned(address)
        || !(image.has(chunk, Image.MAPPED) ? isMapping(chunk) : isInHeap(chunk))) {
      return NOT_FOUND;
    }
    long at = checks.usableBytes(chunk) - 1;
    for (int step = byteAt(address + at); step != guardOf(address); step = byteAt(address + at)) {
      if (step == 0 || at < step || !image.isAlive()) {
        return NOT_FOUND;
      }
      at -= step;
    }
    return address + at;
  }

  private boolean isInHeap(long chunk) {
    long bytes = image.size(chunk);
    boolean isWithin = chunk >= heapStart && Sizes.isBelow(chunk + bytes, heapEnd());
    if ((isContiguous() && !isWithin)
        || Sizes.isBelow(bytes, image.sizes().minChunkBytes())
        || !image.isAligned(bytes)
        || !image.has(chunk + bytes, Image.PREVIOUS_IN_USE)) {
      return false;
    }
    long previousBytes = image.get(chunk, Image.Field.PREVIOUS_SIZE);
    return image.has(chunk, Image.PREVIOUS_IN_USE)
        || (image.isAligned(previousBytes)
            && !(isContiguous() && Sizes.isBelow(chunk - previousBytes, heapStart))
            && image.size(chunk - previousBytes) == previousBytes);
  }

  private boolean isMapping(long chunk) {
    return !image.has(chunk, Image.PREVIOUS_IN_USE) && checks.isWholeMapping(chunk);
  }

  private boolean isContiguous() {
    return image.word(main.contiguity()) != 0;
  }

  private long heapEnd() {
    return heapStart + image.word(main.systemBytes());
  }

  private int byteAt(long address) {
    long offset = address % image.sizes().wordBytes();
    return (int) (image.word(address - offset) >>> (offset * Byte.SIZE)) & 0xff;
  }

  /** It comes from the chunk's address. One is kept for the chain's smallest step. */
  private int guardOf(long address) {
    long chunk = image.chunkOf(address);
    int guard = (int) ((chunk >>> 3) ^ (chunk >>> 11)) & 0xff;
    return guard == 1 ? 2 : guard;
  }
}
