package io.arenasim.threads.malloc;

import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.misuse.Image;
import io.arenasim.arenas.misuse.PointerChecks;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.workloads.Block;

/** The malloc family with glibc's checks on every pointer, made on what memory would hold. */
final class CheckedAllocation extends Allocation {
  private final ArenaClient arenaClient;
  private final Image image;
  private final PointerChecks checks;
  private final MirroredTcache tcache;
  private final boolean measuresBeforeRealloc;

  CheckedAllocation(
      Setup setup,
      Transport transport,
      VirtualClock clock,
      MirroredTcache tcache,
      ArenaClient arenaClient,
      ArenaSelection arenas) {
    super(setup, transport, clock, tcache, arenaClient, arenas);
    this.tcache = tcache;
    this.arenaClient = arenaClient;
    image = imageOf(arenaClient);
    checks = new PointerChecks(image, GlobalsActor.portVia(transport));
    measuresBeforeRealloc = setup.glibc().has(Glibc.Trait.REALLOC_KEEPS_A_CLOSE_FIT);
  }

  static Image imageOf(ArenaClient arenaClient) {
    return new Image(arenaClient.system(), arenaClient::note);
  }

  @Override
  boolean malloc(long bytes, Block block) {
    return super.malloc(bytes, block) && fill(block, bytes);
  }

  @Override
  boolean calloc(long bytes, Block block) {
    return super.calloc(bytes, block)
        && fill(block, block.arena == Block.MAPPED ? bytes : block.usableBytes)
        && expectTrueHeader(block);
  }

  @Override
  boolean memalign(long alignment, long bytes, Block block) {
    return super.memalign(alignment, bytes, block) && fill(block, bytes);
  }

  @Override
  boolean realloc(long bytes, Block block) {
    checkRealloc(block.address, bytes);
    if (measuresBeforeRealloc) {
      image.expect(checks.usableBytes(block.address - Sizes.HEADER) == block.usableBytes);
    }
    return expectTrueHeader(block) && super.realloc(bytes, block) && fill(block, bytes);
  }

  @Override
  void free(Block block) {
    checkFree(block.address);
    if (image.isAlive() && !hasTrueHeader(block)) {
      // glibc frees the chunk that the header describes; the model goes on with the real one.
      arenaClient.note(Route.UNNOTICED);
      arenaClient.note(Route.DIVERGED);
      image.setWord(block.address - Sizes.WORD, sizeFieldOf(block) | Image.PREVIOUS_IN_USE);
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

  @Override
  void onTcacheMade(Block block) {
    fill(block, Tcache.STRUCT_BYTES);
  }

  private void checkRealloc(long address, long bytes) {
    long chunk = address - Sizes.HEADER;
    if (!measuresBeforeRealloc
        || !isCloseFit(bytes, checks.usableBytes(chunk), image.has(chunk, Image.MAPPED))) {
      prepareFor(chunk);
      checks.beforeRealloc(chunk, bytes);
    }
  }

  private void checkFree(long address) {
    long chunk = address - Sizes.HEADER;
    prepareFor(chunk);
    checks.beforeFree(chunk, chunkBytes -> tcache.checkFree(address, chunkBytes));
  }

  /** Making the tcache may change the very header that is about to be checked. */
  private void prepareFor(long chunk) {
    if (!image.has(chunk, Image.MAPPED) && image.isAlive()) {
      ensureTcache();
    }
  }

  /** Returns whether the process lives. */
  private boolean expectTrueHeader(Block block) {
    image.expect(hasTrueHeader(block));
    return image.isAlive();
  }

  private boolean hasTrueHeader(Block block) {
    return (image.word(block.address - Sizes.WORD) & ~Image.PREVIOUS_IN_USE) == sizeFieldOf(block);
  }

  /** The program fills a new block with zeros. Returns true, as the allocation has succeeded. */
  private boolean fill(Block block, long bytes) {
    if (block.arena == Block.MAPPED) {
      image.setWord(block.address - Sizes.HEADER, block.chunk);
      image.setWord(block.address - Sizes.WORD, sizeFieldOf(block));
    }
    image.clear(block.address, bytes);
    return true;
  }

  private static long sizeFieldOf(Block block) {
    if (block.arena == Block.MAPPED) {
      return (block.usableBytes + Sizes.HEADER) | Image.MAPPED;
    }
    long flag = block.arena == ArenaList.MAIN ? 0 : Image.SECONDARY_ARENA;
    return (block.usableBytes + Sizes.WORD) | flag;
  }
}
