package io.arenasim.arenas.misuse;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.kernel.AddressLayout;

/**
 * Where the fields of an arena's {@code malloc_state} lie in the {@link Image}. The first word of a
 * heap points here.
 */
public record ArenaRecord(long address, Sizes sizes) {
  private static final long SYSTEM_BYTES = 0;
  private static final long CONTIGUITY = 8;
  private static final long FASTBINS = 16;
  private static final long TOP = 96;
  private static final long BYTES = 4096;

  public static ArenaRecord of(int arena, Image image) {
    return new ArenaRecord(
        AddressLayout.of(image.platform()).libraryData() + arena * BYTES, image.sizes());
  }

  /** The arena that a chunk's header claims, which for a free chunk is always the main one. */
  static ArenaRecord claimedBy(long chunk, Image image) {
    return image.has(chunk, Image.SECONDARY_ARENA)
        ? new ArenaRecord(image.word(chunk & -image.sizes().heapSpanBytes()), image.sizes())
        : of(ArenaList.MAIN, image);
  }

  public long systemBytes() {
    return address + SYSTEM_BYTES;
  }

  /** Not zero while all its memory is one stretch of the break. */
  public long contiguity() {
    return address + CONTIGUITY;
  }

  public long fastbinFor(long chunkBytes) {
    return address + FASTBINS + sizes.fastbin(chunkBytes) * sizes.wordBytes();
  }

  public long top() {
    return address + TOP;
  }

  /** A bin's head poses as a chunk, of which only the two links exist. */
  public long bin(int index) {
    return address + TOP + (index - 1) * sizes.headerBytes();
  }
}
