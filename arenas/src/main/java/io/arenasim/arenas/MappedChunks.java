package io.arenasim.arenas;

import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.settings.HugePageUse;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Platform;
import org.jspecify.annotations.Nullable;

/**
 * Chunks that have a mapping each: glibc's {@code sysmalloc_mmap}, {@code mremap_chunk} and {@code
 * munmap_chunk}. They belong to no arena, so freeing one takes no lock.
 */
public final class MappedChunks {
  private final SystemCalls system;
  private final GlobalsPort globals;
  private final Platform platform;
  private final Sizes sizes;
  private final HugePageUse hugePages;

  private final long tailBytes;

  public MappedChunks(Setup setup, SystemCalls system, GlobalsPort globals) {
    this.system = system;
    this.globals = globals;
    platform = setup.platform();
    sizes = setup.sizes();
    hugePages = setup.hugePageUse();
    tailBytes = sizes.mappedTailBytes();
  }

  public @Nullable Placed map(long chunkBytes) {
    long leadBytes = sizes.paddingAt(0);
    // Before chunks had a tail, glibc left room for any padding that alignment could need.
    boolean isGenerous = leadBytes > 0 && tailBytes == 0;
    long bytes = mappingFor(chunkBytes, isGenerous ? sizes.alignment() - 1 : leadBytes);
    long start = system.mmap(0, bytes, Mapping.READ_WRITE);
    if (Errno.isError(start)) {
      return null;
    }
    hugePages.advise(system, platform, start, bytes);
    globals.countMapped(1, bytes);
    system.touch(start + leadBytes, sizes.headerBytes());
    return blockIn(start, bytes, leadBytes);
  }

  /** Moves the block up to an aligned address; what it skips stays part of the mapping. */
  public Placed align(Placed block, long alignment) {
    long skippedBytes =
        tailBytes > 0
            ? -block.address() & (alignment - 1)
            : sizes.leadFor(block.address(), alignment);
    Placed aligned = blockIn(startOf(block), mappedBytesOf(block), block.chunk() + skippedBytes);
    system.touch(aligned.address() - sizes.headerBytes(), sizes.headerBytes());
    return aligned;
  }

  public @Nullable Placed remap(Placed block, long chunkBytes) {
    long oldBytes = mappedBytesOf(block);
    long newBytes = mappingFor(chunkBytes, block.chunk());
    if (newBytes == oldBytes) {
      return block;
    }
    long start = system.enter(new Trap.Mremap(startOf(block), oldBytes, newBytes));
    if (Errno.isError(start)) {
      return null;
    }
    hugePages.advise(system, platform, start, newBytes);
    // glibc forgets the old tail here, so its total drifts upwards.
    globals.countMapped(0, newBytes - oldBytes + tailBytes);
    return blockIn(start, newBytes, block.chunk());
  }

  public void unmap(Placed block) {
    globals.countMapped(-1, -mappedBytesOf(block));
    system.munmap(startOf(block), mappedBytesOf(block));
  }

  /** With no next chunk to borrow a word from, it needs one more. Zero if the sum overflows. */
  private long mappingFor(long chunkBytes, long leadBytes) {
    long bytes =
        platform.roundUpToPage(leadBytes + chunkBytes + Math.max(sizes.wordBytes(), tailBytes));
    return Sizes.isBelow(bytes, chunkBytes) ? 0 : bytes;
  }

  private Placed blockIn(long start, long bytes, long leadBytes) {
    long usableBytes = bytes - leadBytes - tailBytes - sizes.mappedChunkBytes(0);
    return new Placed(start + leadBytes + sizes.headerBytes(), usableBytes, leadBytes, true);
  }

  private long startOf(Placed block) {
    return block.address() - sizes.headerBytes() - block.chunk();
  }

  private long mappedBytesOf(Placed block) {
    return block.chunk() + sizes.mappedChunkBytes(block.usableBytes()) + tailBytes;
  }
}
