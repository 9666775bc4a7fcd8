package io.arenasim.threads.malloc;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.misuse.PointerChecks;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.threads.tcache.BlockImage;
import io.arenasim.threads.tcache.MirroredTcache;
import io.arenasim.workloads.Block;

/**
 * The malloc family with the checks of {@code __libc_free} and {@code __libc_realloc} on every
 * pointer, made on what memory would hold.
 */
final class CheckedAllocation extends GlibcAllocation {
  private final BlockImage blocks;
  private final Image image;
  private final PointerChecks checks;
  private final MirroredTcache tcache;
  private final boolean measuresBeforeRealloc;

  CheckedAllocation(ThreadContext context) {
    super(context);
    tcache = (MirroredTcache) context.tcache;
    blocks = context.newBlockImage();
    image = blocks.memory();
    checks = new PointerChecks(image, GlobalsActor.portVia(context.transport));
    measuresBeforeRealloc = setup.has(Trait.REALLOC_KEEPS_A_CLOSE_FIT);
  }

  @Override
  boolean hasFastPath() {
    return false;
  }

  @Override
  boolean malloc(long bytes, Block block) {
    return super.malloc(bytes, block) && blocks.fill(block, bytes);
  }

  @Override
  boolean calloc(long bytes, Block block) {
    return super.calloc(bytes, block)
        && blocks.fill(block, block.arena == Block.MAPPED ? bytes : block.usableBytes)
        && expectTrueHeader(block);
  }

  @Override
  boolean memalign(long alignment, long bytes, Block block) {
    return super.memalign(alignment, bytes, block) && blocks.fill(block, bytes);
  }

  @Override
  boolean realloc(long bytes, Block block) {
    checkRealloc(block.address, bytes);
    if (measuresBeforeRealloc) {
      image.expect(checks.usableBytes(image.chunkOf(block.address)) == block.usableBytes);
    }
    return expectTrueHeader(block) && super.realloc(bytes, block) && blocks.fill(block, bytes);
  }

  @Override
  void free(Block block) {
    checkFree(block.address);
    if (image.isAlive() && !blocks.hasTrueHeader(block)) {
      // glibc frees the chunk that the header describes; the model goes on with the real one.
      arenaClient.note(Route.UNNOTICED);
      arenaClient.note(Route.DIVERGED);
      blocks.mendHeader(block);
    }
    if (image.isAlive()) {
      super.free(block);
    }
  }

  /**
   * One that passes would put a chunk into a bin twice, or a false one; the model leaves it out.
   */
  @Override
  void freeStray(long address) {
    checkFree(address);
    image.expect(false);
  }

  @Override
  void reallocStray(long address, long bytes) {
    checkRealloc(address, bytes);
    image.expect(false);
  }

  private void checkRealloc(long address, long bytes) {
    long chunk = image.chunkOf(address);
    if (!measuresBeforeRealloc
        || !isCloseFit(bytes, checks.usableBytes(chunk), image.has(chunk, Image.MAPPED))) {
      ensureTcacheIf(
          setup.has(Trait.ANY_CALL_MAKES_TCACHE)
              && !image.has(chunk, Image.MAPPED)
              && image.isAlive());
      checks.beforeRealloc(chunk, bytes);
    }
  }

  private void checkFree(long address) {
    long chunk = image.chunkOf(address);
    long claimedBytes = image.size(chunk);
    // Making the tcache may change the very header that is about to be checked.
    if (image.isAlive()) {
      prepareToFree(claimedBytes, image.has(chunk, Image.MAPPED));
    }
    checks.beforeFree(chunk, chunkBytes -> tcache.checkFree(address, chunkBytes));
  }

  /** Returns whether the process lives. */
  private boolean expectTrueHeader(Block block) {
    image.expect(blocks.hasTrueHeader(block));
    return image.isAlive();
  }
}
