package io.arenasim.arenas;

import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.kernel.Errno;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.Pages;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import org.jspecify.annotations.Nullable;

/** Chunks that have a mapping each. They belong to no arena, so freeing one takes no lock. */
public final class MappedChunks {
  private final SystemCalls system;
  private final GlobalsPort globals;

  public MappedChunks(SystemCalls system, GlobalsPort globals) {
    this.system = system;
    this.globals = globals;
  }

  /** The size in a mapped block's header. */
  public static long chunkBytesOf(Placed block) {
    return block.usableBytes() + Sizes.HEADER;
  }

  public @Nullable Placed map(long chunkBytes) {
    long bytes = mappingFor(chunkBytes, 0);
    long start = system.mmap(0, bytes, Mapping.READ_WRITE);
    if (Errno.isError(start)) {
      return null;
    }
    globals.countMapped(1, bytes);
    system.touch(start, Sizes.HEADER);
    return blockIn(start, bytes, 0);
  }

  /** Moves the block up to an aligned address; what it skips stays part of the mapping. */
  public Placed align(Placed block, long alignment) {
    long leadBytes = leadFor(block.address(), alignment);
    Placed aligned = blockIn(startOf(block), mappedBytesOf(block), leadBytes);
    system.touch(aligned.address() - Sizes.HEADER, Sizes.HEADER);
    return aligned;
  }

  /**
   * How far a block must move up to be aligned; what it leaves must be large enough for a chunk.
   */
  public static long leadFor(long address, long alignment) {
    long leadBytes = -address & (alignment - 1);
    return leadBytes == 0 || leadBytes >= Sizes.MIN_CHUNK ? leadBytes : leadBytes + alignment;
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
    globals.countMapped(0, newBytes - oldBytes);
    return blockIn(start, newBytes, block.chunk());
  }

  public void unmap(Placed block) {
    globals.countMapped(-1, -mappedBytesOf(block));
    system.munmap(startOf(block), mappedBytesOf(block));
  }

  /** With no next chunk to borrow a word from, the mapping needs one more. */
  private static long mappingFor(long chunkBytes, long leadBytes) {
    return Pages.roundUp(leadBytes + chunkBytes + Sizes.WORD);
  }

  private static Placed blockIn(long start, long bytes, long leadBytes) {
    return new Placed(
        start + leadBytes + Sizes.HEADER, bytes - leadBytes - Sizes.HEADER, leadBytes, true);
  }

  private static long startOf(Placed block) {
    return block.address() - Sizes.HEADER - block.chunk();
  }

  private static long mappedBytesOf(Placed block) {
    return block.chunk() + chunkBytesOf(block);
  }
}
