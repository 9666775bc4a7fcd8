package io.arenasim.threads.malloc;

import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.threads.tcache.Tcache;
import io.arenasim.workloads.Block;

/**
 * The thread's half of ptmalloc2: {@code __libc_malloc}, {@code __libc_calloc}, {@code
 * __libc_realloc}, {@code _mid_memalign} and {@code __libc_free}.
 */
sealed class GlibcAllocation extends Allocation permits CheckedAllocation {
  private final Transport transport;
  private final Glibc glibc;
  private final Tcache tcache;

  GlibcAllocation(ThreadContext context) {
    super(context);
    transport = context.transport;
    tcache = context.tcache;
    glibc = setup.glibc();
    if (!glibc.has(Trait.SINGLE_THREAD_SKIPS_LOCKS)) {
      arenaClient.becomeMultiThreaded();
    }
    if (context.thread == 0 && glibc.has(Trait.MAIN_THREAD_OWNS_MAIN_ARENA)) {
      arenas.attachToMain();
    }
  }

  @Override
  boolean malloc(long bytes, Block block) {
    if (isRefusedAtOnce(bytes)) {
      return false;
    }
    if (tcache.isAwaited()) {
      ensureTcacheIf(glibc.has(Trait.ANY_CALL_MAKES_TCACHE) || makesTcacheFor(bytes));
    }
    return fromTcache(tcache.take(bytes, block) || tcache.takeLarge(bytes, block))
        || fromArena(new Operation.Allocate(bytes), block);
  }

  @Override
  boolean calloc(long bytes, Block block) {
    if (glibc.has(Trait.CALLOC_USES_TCACHE)) {
      return malloc(bytes, block) && clear(bytes, block);
    }
    ensureTcacheIf(glibc.has(Trait.ANY_CALL_MAKES_TCACHE));
    return fromArena(new Operation.Allocate(bytes), block) && clear(bytes, block);
  }

  @Override
  boolean memalign(long alignment, long bytes, Block block) {
    if (!Sizes.isBelow(sizes.alignment(), alignment)) {
      return malloc(bytes, block);
    }
    long rounded = roundAlignment(alignment);
    boolean usesTcache = glibc.has(Trait.MEMALIGN_USES_TCACHE);
    if (rounded == 0 || (usesTcache && isRefusedAtOnce(bytes))) {
      return false;
    }
    ensureTcacheIf(makesTcacheFor(bytes));
    return fromTcache(
            usesTcache && !sizes.isImpossible(bytes) && tcache.takeAligned(bytes, rounded, block))
        || fromArena(new Operation.AllocateAligned(rounded, bytes), block);
  }

  @Override
  boolean realloc(long bytes, Block block) {
    boolean isMapped = block.arena == Block.MAPPED;
    if (isCloseFit(bytes, block.usableBytes, isMapped)) {
      return keepInPlace(bytes, block);
    }
    ensureTcacheIf(!isMapped && glibc.has(Trait.ANY_CALL_MAKES_TCACHE));
    if (sizes.isImpossible(bytes)) {
      return false;
    }
    if (isMapped) {
      return remap(bytes, block);
    }
    return resizeInArena(bytes, block)
        || (arenaClient.isMultiThreaded() && !arenaClient.isPutOff() && move(bytes, block));
  }

  @Override
  void free(Block block) {
    boolean isMapped = block.arena == Block.MAPPED;
    long chunkBytes =
        isMapped
            ? sizes.mappedChunkBytes(block.usableBytes)
            : block.usableBytes + sizes.wordBytes();
    prepareToFree(chunkBytes, isMapped);
    if (tcache.offer(block) || tcache.offerLarge(block, chunkBytes)) {
      arenaClient.note(Route.INTO_TCACHE);
      return;
    }
    if (isMapped && transport.ask(Address.GLOBALS, new GlobalsActor.LearnFromFreed(chunkBytes))) {
      arenaClient.note(Route.THRESHOLD_RAISED);
    }
    giveBack(block);
  }

  /**
   * {@code tcache_thread_shutdown} gives the tcache back, chunk by chunk and then its own block.
   */
  @Override
  void exit() {
    arenaClient.commit();
    tcache.close().forEach(this::free);
    tcache.reset();
    super.exit();
  }

  @Override
  final void discard(Block block) {
    if (glibc.has(Trait.OFFCUTS_ENTER_TCACHE) && tcache.offer(block)) {
      arenaClient.note(Route.INTO_TCACHE);
    } else {
      giveBack(block);
    }
  }

  /** Whether realloc returns a block of this usable size untouched. */
  final boolean isCloseFit(long bytes, long usableBytes, boolean isMapped) {
    long spareBytes = usableBytes - bytes;
    boolean mayKeepPage = isMapped && glibc.has(Trait.REALLOC_KEEPS_A_SPARE_PAGE);
    return glibc.has(Trait.REALLOC_KEEPS_A_CLOSE_FIT)
        && !Sizes.isBelow(usableBytes, bytes)
        && (Sizes.isBelow(spareBytes, sizes.headerBytes())
            || (mayKeepPage && !Sizes.isBelow(setup.platform().pageBytes(), spareBytes)));
  }

  /** Makes the tcache, if freeing a chunk like this does. */
  final void prepareToFree(long chunkBytes, boolean isMapped) {
    if (!tcache.isAwaited()) {
      return;
    }
    if (glibc.has(Trait.FIRST_USE_MAKES_TCACHE)) {
      ensureTcacheIf(tcache.settings().count() > 0 && tcache.covers(chunkBytes));
    } else {
      ensureTcacheIf(!isMapped && glibc.has(Trait.ANY_CALL_MAKES_TCACHE));
    }
  }

  private boolean makesTcacheFor(long bytes) {
    return glibc.has(Trait.SMALL_ALLOCATION_MAKES_TCACHE) && tcache.covers(sizes.chunkFor(bytes));
  }

  /** glibc's {@code tcache_init}. */
  final void ensureTcacheIf(boolean isWanted) {
    if (!isWanted || !tcache.isAwaited()) {
      return;
    }
    arenaClient.commit();
    long routeBefore = arenaClient.route();
    tcache.close();
    Block block = new Block();
    if (fromArena(new Operation.Allocate(tcache.settings().structBytes()), block)) {
      tcache.open(block);
      arenaClient.note(Route.TCACHE_CREATED);
    } else if (!glibc.has(Trait.FIRST_USE_MAKES_TCACHE)) {
      tcache.reset();
    }
    arenaClient.forgetSince(routeBefore, Route.SOURCES);
  }

  private boolean isRefusedAtOnce(long bytes) {
    return sizes.isImpossible(bytes) && glibc.has(Trait.REFUSES_IMPOSSIBLE_AT_ONCE);
  }

  private boolean fromTcache(boolean isTaken) {
    if (isTaken) {
      arenaClient.note(Route.TCACHE);
    }
    return isTaken;
  }

  private boolean fromArena(Operation operation, Block block) {
    Placed placed = arenas.allocate(operation);
    return fill(block, placed, arenas.servedBy());
  }
}
