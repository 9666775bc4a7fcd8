package io.arenasim.arenas.misuse;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.settings.Trait;
import java.util.function.LongPredicate;

/**
 * What {@code __libc_free} and {@code __libc_realloc} demand of the header before a pointer,
 * whatever lies there.
 */
public final class PointerChecks {
  private final Image image;
  private final Sizes sizes;
  private final GlobalsPort globals;

  public PointerChecks(Image image, GlobalsPort globals) {
    this.image = image;
    this.sizes = image.sizes();
    this.globals = globals;
  }

  /**
   * {@code tcacheTakes} makes the tcache's own checks on a chunk of a size, and says if it fits.
   */
  public void beforeFree(long chunk, LongPredicate tcacheTakes) {
    if (image.glibcHas(Trait.FREE_TRIES_TCACHE_FIRST)) {
      beforeEagerFree(chunk, tcacheTakes);
      return;
    }
    if (image.has(chunk, Image.MAPPED)) {
      image.require(isWholeMapping(chunk), "munmap_chunk(): invalid pointer");
      return;
    }
    ArenaChecks arena = new ArenaChecks(image, ArenaRecord.claimedBy(chunk, image));
    long bytes = image.size(chunk);
    image.require(isPlausible(chunk), "free(): invalid pointer");
    image.require(
        !Sizes.isBelow(bytes, sizes.minChunkBytes()) && image.isAligned(bytes),
        "free(): invalid size");
    if (image.isAlive() && !tcacheTakes.test(bytes)) {
      beforeArenaFree(chunk, arena);
    }
  }

  private void beforeEagerFree(long chunk, LongPredicate tcacheTakes) {
    long bytes = image.size(chunk);
    image.require(image.isAligned(chunk + sizes.headerBytes()), "free(): invalid pointer");
    if (!image.isAlive() || tcacheTakes.test(bytes)) {
      return;
    }
    image.require(
        !Sizes.isBelow(image.wrapped(chunk + bytes - sizes.minChunkBytes()), chunk),
        "free(): invalid size");
    ArenaChecks arena = new ArenaChecks(image, ArenaRecord.claimedBy(chunk, image));
    if (image.has(chunk, Image.MAPPED)) {
      image.require(isWholeMapping(chunk), "munmap_chunk(): invalid pointer");
    } else {
      beforeArenaFree(chunk, arena);
    }
  }

  private void beforeArenaFree(long chunk, ArenaChecks arena) {
    long bytes = image.size(chunk);
    if (!image.glibcHas(Trait.FASTBINS)
        || Sizes.isBelow(globals.parameters().maxFastBytes(), bytes)) {
      arena.beforeMerge(chunk);
    } else {
      arena.beforeFastFree(chunk);
    }
  }

  public void beforeRealloc(long chunk, long requestBytes) {
    boolean isMapped = image.has(chunk, Image.MAPPED);
    ArenaRecord arena = isMapped ? null : ArenaRecord.claimedBy(chunk, image);
    image.require(isPlausible(chunk), "realloc(): invalid pointer");
    if (sizes.isImpossible(requestBytes)) {
      return;
    }
    if (arena == null) {
      image.require(isWholeMapping(chunk), "mremap_chunk(): invalid pointer");
    } else {
      new ArenaChecks(image, arena).beforeResize(chunk);
    }
  }

  /** {@code malloc_usable_size}, which looks at the next header too. */
  public long usableBytes(long chunk) {
    long bytes = image.size(chunk);
    if (image.has(chunk, Image.MAPPED)) {
      return bytes - sizes.mappedChunkBytes(0);
    }
    return image.has(chunk + bytes, Image.PREVIOUS_IN_USE) ? bytes - sizes.wordBytes() : 0;
  }

  /** Aligned, and not running off the end of the address space; a size of zero does that too. */
  private boolean isPlausible(long chunk) {
    return image.isAligned(chunk + sizes.headerBytes())
        && !Sizes.isBelow(image.wrapped(-image.size(chunk)), chunk);
  }

  public boolean isWholeMapping(long chunk) {
    long leadBytes = image.get(chunk, Image.Field.PREVIOUS_SIZE);
    return image.platform().isPageAligned(chunk - leadBytes)
        && image.platform().isPageAligned(chunk + image.size(chunk) + sizes.mappedTailBytes())
        && Long.bitCount((chunk + sizes.headerBytes()) & (image.platform().pageBytes() - 1)) <= 1;
  }
}
