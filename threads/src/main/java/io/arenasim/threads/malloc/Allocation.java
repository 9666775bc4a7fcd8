package io.arenasim.threads.malloc;

import io.arenasim.arenas.MappedChunks;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Transport;
import io.arenasim.engine.time.VirtualClock;
import io.arenasim.kernel.Pages;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.workloads.Block;

/**
 * One thread's malloc, free, realloc and memalign. Each works on a block in place, and leaves it as
 * it was if it fails or is put off.
 */
sealed class Allocation permits CheckedAllocation {
  private final Setup setup;
  private final Transport transport;
  private final VirtualClock clock;
  private final Tcache tcache;
  private final ArenaClient arenaClient;
  private final ArenaSelection arenas;
  private final SystemCalls system;
  private final MappedChunks mapped;
  private final Block tcacheBlock = new Block();
  private final boolean isGlibc;
  private boolean isExiting;

  Allocation(
      Setup setup,
      Transport transport,
      VirtualClock clock,
      Tcache tcache,
      ArenaClient arenaClient,
      ArenaSelection arenas) {
    this.setup = setup;
    this.transport = transport;
    this.clock = clock;
    this.tcache = tcache;
    this.arenaClient = arenaClient;
    this.arenas = arenas;
    system = arenaClient.system();
    mapped = new MappedChunks(system, GlobalsActor.portVia(transport));
    isGlibc = setup.allocator() == AllocatorKind.PTMALLOC2;
  }

  boolean malloc(long bytes, Block block) {
    if (Sizes.isImpossible(bytes)) {
      return false;
    }
    ensureTcache();
    return fromTcache(tcache.take(bytes, block)) || fromArena(new Operation.Allocate(bytes), block);
  }

  boolean calloc(long bytes, Block block) {
    ensureTcache();
    boolean isServed =
        has(Glibc.Trait.CALLOC_USES_TCACHE)
            ? malloc(bytes, block)
            : fromArena(new Operation.Allocate(bytes), block);
    if (isServed && block.arena != Block.MAPPED) {
      copy(bytes);
    }
    return isServed;
  }

  boolean memalign(long alignment, long bytes, Block block) {
    if (!Sizes.isBelow(isGlibc ? Sizes.ALIGNMENT : Sizes.WORD, alignment)) {
      return malloc(bytes, block);
    }
    if (Sizes.isBelow(Long.MIN_VALUE, alignment)) {
      return false;
    }
    long rounded = Long.highestOneBit(alignment - 1) << 1;
    if (has(Glibc.Trait.MEMALIGN_USES_TCACHE)) {
      if (Sizes.isImpossible(bytes)) {
        return false;
      }
      if (fromTcache(tcache.takeAligned(bytes, rounded, block))) {
        return true;
      }
    }
    return fromArena(new Operation.AllocateAligned(rounded, bytes), block);
  }

  /** Resizes a live block to more than nothing. */
  boolean realloc(long bytes, Block block) {
    if (has(Glibc.Trait.REALLOC_KEEPS_A_CLOSE_FIT)
        && isCloseFit(bytes, block.usableBytes, block.arena == Block.MAPPED)) {
      return keepInPlace(bytes, block);
    }
    if (block.arena != Block.MAPPED) {
      ensureTcache();
    }
    if (Sizes.isImpossible(bytes)) {
      return false;
    }
    if (block.arena == Block.MAPPED) {
      return remap(bytes, block);
    }
    Placed resized = arenaClient.request(block.arena, new Operation.Reallocate(block.chunk, bytes));
    if (resized != null) {
      return fill(block, resized, block.arena);
    }
    return isGlibc
        && arenaClient.isMultiThreaded()
        && !arenaClient.isPutOff()
        && move(bytes, block);
  }

  void free(Block block) {
    if (block.arena == Block.MAPPED) {
      long chunkBytes = MappedChunks.chunkBytesOf(placed(block));
      if (isGlibc && transport.ask(Address.GLOBALS, new GlobalsActor.LearnFromFreed(chunkBytes))) {
        arenaClient.note(Route.THRESHOLD_RAISED);
      }
    } else {
      ensureTcache();
    }
    discard(block);
  }

  /** Frees a pointer at which no live block starts. Only two textbook allocators check for that. */
  void freeStray(long address) {
    if (setup.allocator() == AllocatorKind.FIRST_FIT
        || setup.allocator() == AllocatorKind.BEST_FIT) {
      arenaClient.note(Route.IGNORED);
    }
  }

  /** Comes before the fresh allocation that stands in for resizing a block that is gone. */
  void reallocStray(long address, long bytes) {}

  void onTcacheMade(Block block) {}

  /** Gives the tcache back, chunk by chunk and then its own block, and leaves the arena. */
  void exit() {
    arenaClient.commit();
    isExiting = true;
    if (tcache.isOpen()) {
      tcache.close().forEach(this::free);
      free(tcacheBlock);
    }
    arenas.leaveOnExit();
    isExiting = false;
  }

  private void discard(Block block) {
    if (block.arena == Block.MAPPED) {
      mapped.unmap(placed(block));
      arenaClient.note(Route.UNMAPPED);
    } else if (tcache.offer(block)) {
      arenaClient.note(Route.INTO_TCACHE);
    } else {
      arenaClient.request(block.arena, new Operation.Free(block.chunk));
    }
  }

  private boolean remap(long bytes, Block block) {
    long chunkBytes = Sizes.chunkFor(bytes);
    Placed resized = mapped.remap(placed(block), chunkBytes);
    if (resized != null) {
      arenaClient.note(Route.REMAPPED);
      system.touch(resized.address(), bytes);
      return fill(block, resized, Block.MAPPED);
    }
    boolean stillFits = !Sizes.isBelow(block.usableBytes + Sizes.WORD, chunkBytes);
    return stillFits ? keepInPlace(bytes, block) : move(bytes, block);
  }

  private boolean move(long bytes, Block block) {
    arenaClient.commit();
    Block old = new Block();
    old.copyFrom(block);
    if (!malloc(bytes, block)) {
      return false;
    }
    copy(old.usableBytes);
    arenaClient.note(Route.COPIED);
    discard(old);
    return true;
  }

  static boolean isCloseFit(long bytes, long usableBytes, boolean isMapped) {
    long spareBytes = usableBytes - bytes;
    return !Sizes.isBelow(usableBytes, bytes)
        && (Sizes.isBelow(spareBytes, Sizes.ALIGNMENT)
            || (isMapped && !Sizes.isBelow(Pages.BYTES, spareBytes)));
  }

  private boolean keepInPlace(long bytes, Block block) {
    arenaClient.note(Route.IN_PLACE);
    if (block.arena == Block.MAPPED) {
      system.touch(block.address, bytes);
    }
    return true;
  }

  final void ensureTcache() {
    if (isGlibc && !tcache.isOpen() && !isExiting) {
      arenaClient.commit();
      long routeBefore = arenaClient.route();
      if (fromArena(new Operation.Allocate(Tcache.STRUCT_BYTES), tcacheBlock)) {
        onTcacheMade(tcacheBlock);
        tcache.open();
        arenaClient.note(Route.TCACHE_CREATED);
      }
      arenaClient.forgetSince(routeBefore, Route.SOURCES);
    }
  }

  private boolean fromTcache(boolean isTaken) {
    if (isTaken) {
      arenaClient.note(Route.TCACHE);
    }
    return isTaken;
  }

  private boolean fromArena(Operation operation, Block block) {
    Placed placed = arenas.allocate(operation);
    return placed != null && fill(block, placed, arenas.servedBy());
  }

  private static boolean fill(Block block, Placed placed, int arena) {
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

  private boolean has(Glibc.Trait trait) {
    return isGlibc && setup.glibc().has(trait);
  }
}
