package io.arenasim.threads.malloc;

import static java.util.Objects.requireNonNull;

import io.arenasim.workloads.Block;
import org.jspecify.annotations.Nullable;

/**
 * glibc under MALLOC_CHECK_: {@code malloc_check} and its kin. Every call locks the main arena, no
 * thread has a tcache, the thresholds stay put, and each block gets one more byte, which guards it.
 */
final class GuardedAllocation extends OneArenaAllocation {
  /** Null unless misuse is diagnosed. */
  private final @Nullable GuardBytes guards;

  GuardedAllocation(ThreadContext context) {
    super(context, context.setup.sizes().alignment());
    arenaClient.becomeMultiThreaded();
    guards = setup.diagnosesMisuse() ? new GuardBytes(context) : null;
  }

  @Override
  boolean malloc(long bytes, Block block) {
    return isTopSound() && super.malloc(withGuard(bytes), block) && guard(bytes, block);
  }

  /** It clears even a fresh mapping. */
  @Override
  boolean calloc(long bytes, Block block) {
    boolean isServed = super.calloc(bytes, block);
    if (isServed) {
      write(block, 0, bytes);
    }
    return isServed;
  }

  @Override
  boolean memalign(long alignment, long bytes, Block block) {
    return isTopSound()
        && super.memalign(alignment, withGuard(bytes), block)
        && guard(bytes, block);
  }

  @Override
  boolean realloc(long bytes, Block block) {
    if (guards != null && withGuard(bytes) != bytes) {
      guards.checkRealloc(block.address);
    }
    boolean mayGoOn = block.arena == Block.MAPPED ? isAlive() : isTopSound();
    return mayGoOn && super.realloc(withGuard(bytes), block) && guard(bytes, block);
  }

  @Override
  void free(Block block) {
    if (guards != null) {
      guards.checkFree(block);
    }
    if (isAlive()) {
      super.free(block);
    }
    if (guards != null && arenaClient.isPutOff()) {
      guards.write(block, block.requestedBytes);
    }
  }

  @Override
  void freeStray(long address) {
    requireNonNull(guards).checkStrayFree(address);
  }

  @Override
  void reallocStray(long address, long bytes) {
    requireNonNull(guards).checkStrayRealloc(address);
  }

  /** The largest size has no room for one, and is impossible as it is. */
  private long withGuard(long bytes) {
    return setup.platform().toWord(bytes + 1) == 0 ? bytes : bytes + 1;
  }

  /** The guard is found through a chain of bytes that starts at the chunk's end. Returns true. */
  private boolean guard(long bytes, Block block) {
    write(block, bytes, block.usableBytes - bytes);
    if (guards != null) {
      guards.fillAndWrite(block, bytes);
    }
    return true;
  }

  private void write(Block block, long offset, long bytes) {
    if (block.arena == Block.MAPPED) {
      arenaClient.system().touch(block.address + offset, bytes);
    }
  }

  private boolean isTopSound() {
    if (guards != null) {
      guards.checkTop();
    }
    return isAlive();
  }

  private boolean isAlive() {
    return !arenaClient.system().isDead();
  }
}
