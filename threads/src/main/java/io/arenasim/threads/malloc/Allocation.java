package io.arenasim.threads.malloc;

import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.workloads.Block;
import org.jspecify.annotations.Nullable;

/**
 * An allocator's thread-side half: one thread's malloc, free, realloc and memalign. Each works on a
 * block in place, and leaves it as it was if it fails or is put off.
 */
abstract sealed class Allocation permits GlibcAllocation, OneArenaAllocation {
  final Setup setup;
  final Sizes sizes;
  final ArenaClient arenaClient;
  final ArenaSelection arenas;
  final MappedChunks mapped;
  private final VirtualClock clock;

  Allocation(ThreadContext context) {
    setup = context.setup;
    sizes = setup.sizes();
    arenaClient = context.arenaClient;
    arenas = context.arenas;
    mapped = context.mapped;
    clock = context.clock;
  }

  abstract boolean malloc(long bytes, Block block);

  abstract boolean calloc(long bytes, Block block);

  abstract boolean memalign(long alignment, long bytes, Block block);

  /** Resizes a live block to more than nothing. */
  abstract boolean realloc(long bytes, Block block);

  abstract void free(Block block);

  /** Frees a pointer at which no live block starts. */
  void freeStray(long address) {}

  /** Comes before the fresh allocation that stands in for resizing a block that is gone. */
  void reallocStray(long address, long bytes) {}

  /** The thread ends. */
  void exit() {
    arenaClient.commit();
    arenas.leaveOnExit();
  }

  /** Whether a call that tcache can serve may go straight to it. */
  boolean hasFastPath() {
    return true;
  }

  /** Gives back a block that realloc has left. */
  void discard(Block block) {
    giveBack(block);
  }

  /** Returns a block to the kernel or to its arena. */
  final void giveBack(Block block) {
    if (block.arena == Block.MAPPED) {
      mapped.unmap(placed(block));
      arenaClient.note(Route.UNMAPPED);
    } else {
      arenaClient.request(block.arena, new Operation.Free(block.chunk));
    }
  }

  /** The next power of two, or zero for an alignment that has none. */
  final long roundAlignment(long alignment) {
    return setup.platform().toWord(Long.highestOneBit(alignment - 1) << 1);
  }

  final boolean resizeInArena(long bytes, Block block) {
    Operation resize = new Operation.Reallocate(block.chunk, bytes);
    return fill(block, arenaClient.request(block.arena, resize), block.arena);
  }

  final boolean remap(long bytes, Block block) {
    long chunkBytes = sizes.chunkFor(bytes);
    Placed resized = mapped.remap(placed(block), chunkBytes);
    if (resized != null) {
      arenaClient.note(Route.REMAPPED);
      arenaClient.fillMapped(resized.address(), bytes);
      return fill(block, resized, Block.MAPPED);
    }
    boolean stillFits = !Sizes.isBelow(block.usableBytes + sizes.wordBytes(), chunkBytes);
    return stillFits ? keepInPlace(bytes, block) : move(bytes, block);
  }

  final boolean move(long bytes, Block block) {
    arenaClient.commit();
    Block old = new Block();
    old.copyFrom(block);
    if (!allocateForMove(bytes, block)) {
      return false;
    }
    if (!arenaClient.fillsWhole()) {
      arenaClient.touch(block, 0, Math.min(old.usableBytes, bytes));
    }
    copy(old.usableBytes);
    arenaClient.note(Route.COPIED);
    discard(old);
    return true;
  }

  boolean allocateForMove(long bytes, Block block) {
    return malloc(bytes, block);
  }

  final boolean keepInPlace(long bytes, Block block) {
    arenaClient.note(Route.IN_PLACE);
    if (block.arena == Block.MAPPED) {
      arenaClient.fillMapped(block.address, bytes);
    }
    return true;
  }

  /** calloc's work on a new block; a fresh mapping needs none. Returns true. */
  final boolean clear(long bytes, Block block) {
    if (block.arena != Block.MAPPED) {
      copy(bytes);
    }
    return true;
  }

  /** Makes the block what an arena placed; false if it placed nothing. */
  static boolean fill(Block block, @Nullable Placed placed, int arena) {
    if (placed == null) {
      return false;
    }
    block.address = placed.address();
    block.usableBytes = placed.usableBytes();
    block.chunk = placed.chunk();
    block.arena = placed.isMapped() ? Block.MAPPED : arena;
    return true;
  }

  private static Placed placed(Block mappedBlock) {
    return new Placed(mappedBlock.address, mappedBlock.usableBytes, mappedBlock.chunk, true);
  }

  private void copy(long bytes) {
    clock.spend(setup.machine().copyNs(bytes));
  }
}
