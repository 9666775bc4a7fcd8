package io.arenasim.threads.malloc;

import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.workloads.Block;

/** The thread's half of an allocator with one arena and no cache, such as the textbook ones. */
sealed class OneArenaAllocation extends Allocation permits GuardedAllocation {
  /** What every block has without asking. */
  private final long naturalAlignment;

  OneArenaAllocation(ThreadContext context) {
    this(context, context.setup.platform().wordBytes());
  }

  OneArenaAllocation(ThreadContext context, long naturalAlignment) {
    super(context);
    this.naturalAlignment = naturalAlignment;
  }

  @Override
  boolean malloc(long bytes, Block block) {
    return allocate(bytes, block);
  }

  @Override
  boolean calloc(long bytes, Block block) {
    return malloc(bytes, block) && clear(bytes, block);
  }

  @Override
  boolean memalign(long alignment, long bytes, Block block) {
    if (!Sizes.isBelow(naturalAlignment, alignment)) {
      return allocate(bytes, block);
    }
    long rounded = roundAlignment(alignment);
    return rounded != 0 && fromMain(new Operation.AllocateAligned(rounded, bytes), block);
  }

  @Override
  boolean realloc(long bytes, Block block) {
    if (sizes.isImpossible(bytes)) {
      return false;
    }
    return block.arena == Block.MAPPED ? remap(bytes, block) : resizeInArena(bytes, block);
  }

  @Override
  void free(Block block) {
    giveBack(block);
  }

  @Override
  void freeStray(long address) {
    if (setup.allocator().has(AllocatorKind.Feature.IGNORES_STRAY_FREES)) {
      arenaClient.note(Route.IGNORED);
    }
  }

  @Override
  final boolean allocateForMove(long bytes, Block block) {
    return allocate(bytes, block);
  }

  private boolean allocate(long bytes, Block block) {
    return !sizes.isImpossible(bytes) && fromMain(new Operation.Allocate(bytes), block);
  }

  private boolean fromMain(Operation operation, Block block) {
    return fill(block, arenaClient.request(ArenaList.MAIN, operation), ArenaList.MAIN);
  }
}
