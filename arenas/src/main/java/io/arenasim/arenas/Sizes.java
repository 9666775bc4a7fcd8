package io.arenasim.arenas;

import io.arenasim.arenas.settings.Figure;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.machine.Platform;

/** The arithmetic of chunk sizes, for one glibc on one platform. Requests are unsigned. */
public final class Sizes {
  /** The tcache bins that hold one size each. */
  public static final int TCACHE_BINS = 64;

  private static final int SMALL_BINS = 62;
  private static final int TCACHE_REQUEST_BITS = 11;

  private final long wordBytes;
  private final int headerShift;
  private final long alignment;
  private final int alignmentShift;
  private final long minChunkBytes;
  private final long minLargeBytes;
  private final long maxRequestBytes;
  private final long mappedTailBytes;
  private final int largeTcacheBins;

  /** By request. A table takes fewer instructions than the sum. */
  private final byte[] tcacheBins = new byte[1 << TCACHE_REQUEST_BITS];

  public Sizes(Platform platform, Glibc glibc) {
    wordBytes = platform.wordBytes();
    mappedTailBytes = glibc.has(Trait.MAPPED_CHUNKS_END_EARLY) ? 2 * wordBytes : 0;
    alignment = glibc.has(Trait.ALWAYS_ALIGNS_TO_16) ? 16 : 2 * wordBytes;
    alignmentShift = Long.numberOfTrailingZeros(alignment);
    headerShift = Long.numberOfTrailingZeros(2 * wordBytes);
    minChunkBytes = 4 * wordBytes;
    minLargeBytes = minChunkBytes + SMALL_BINS * alignment;
    maxRequestBytes =
        glibc.has(Trait.REQUESTS_FIT_PTRDIFF)
            ? platform.toWord(-1) >>> 1
            : platform.toWord(-2 * minChunkBytes - alignment - wordBytes);
    largeTcacheBins = glibc.figure(Figure.TCACHE_LARGE_BINS);
    for (int bytes = 0; bytes < tcacheBins.length; bytes++) {
      tcacheBins[bytes] = (byte) tcacheBin(chunkFor(bytes));
    }
  }

  /** Compares as C compares {@code size_t}. */
  public static boolean isBelow(long left, long right) {
    return Long.compareUnsigned(left, right) < 0;
  }

  /** {@code unit} is a power of two. */
  public static long roundUp(long bytes, long unit) {
    return (bytes + unit - 1) & -unit;
  }

  public long wordBytes() {
    return wordBytes;
  }

  /** Every block starts at a multiple of this, and every chunk's size is one. */
  public long alignment() {
    return alignment;
  }

  /** From a chunk's start to its block: the previous chunk's size, then its own. */
  public long headerBytes() {
    return 2 * wordBytes;
  }

  /** A header and two links. */
  public long minChunkBytes() {
    return minChunkBytes;
  }

  /** The span of address space that each heap of a secondary arena reserves. */
  public long heapSpanBytes() {
    return wordBytes == Long.BYTES ? 64 << 20 : 1 << 20;
  }

  /** How far past an address the first chunk can start, for its block to be aligned. */
  public long paddingAt(long address) {
    return -(address + headerBytes()) & (alignment - 1);
  }

  /** Whether malloc refuses the request without looking for room. */
  public boolean isImpossible(long requestBytes) {
    return isBelow(maxRequestBytes, requestBytes);
  }

  /**
   * glibc's {@code request2size}. A block borrows the next chunk's first word, so it costs one word
   * of header, not two.
   */
  public long chunkFor(long requestBytes) {
    long padded = roundUp(requestBytes + wordBytes, alignment);
    return isBelow(padded, minChunkBytes) ? minChunkBytes : padded;
  }

  /** Between the end of a mapped chunk and that of its mapping. */
  public long mappedTailBytes() {
    return mappedTailBytes;
  }

  /**
   * The size in a mapped block's header. With a tail, it borrows a word as any other block does.
   */
  public long mappedChunkBytes(long usableBytes) {
    return usableBytes + headerBytes() - mappedTailBytes / 2;
  }

  /**
   * How far a block must move up to be aligned; what it leaves must be large enough for a chunk.
   */
  public long leadFor(long address, long blockAlignment) {
    long leadBytes = -address & (blockAlignment - 1);
    return leadBytes == 0 || leadBytes >= minChunkBytes ? leadBytes : leadBytes + blockAlignment;
  }

  /** The request that is sure to hold an aligned block; impossible if the sum overflows. */
  public long roomForAligned(long blockAlignment, long requestBytes) {
    long roomBytes = chunkFor(requestBytes) + blockAlignment + minChunkBytes;
    boolean overflows = isImpossible(requestBytes) || isBelow(roomBytes, requestBytes);
    return overflows ? -1 : roomBytes;
  }

  /** Whether the size has a bin to itself. */
  public boolean isSmall(long chunkBytes) {
    return chunkBytes < minLargeBytes;
  }

  /** glibc's {@code smallbin_index}: bin 1 is the unsorted one, and bin 2 has the least size. */
  public int smallBin(long chunkBytes) {
    return 2 + (int) ((chunkBytes - minChunkBytes) >>> alignmentShift);
  }

  public long minLargeBytes() {
    return minLargeBytes;
  }

  /** A large free chunk starts with its header and four links; a small one has two. */
  public long largeLinksEnd() {
    return 6 * wordBytes;
  }

  /** glibc's {@code fastbin_index}, which counts in headers whatever the alignment. */
  public int fastbin(long chunkBytes) {
    return (int) (chunkBytes >>> headerShift) - 2;
  }

  public int fastbins() {
    return fastbin(chunkFor(maxFastRequestBytes())) + 1;
  }

  /** The most that {@code mxfast} may be. */
  public long maxFastRequestBytes() {
    return 20 * wordBytes;
  }

  /** The tcache bin for a chunk size, or {@link #TCACHE_BINS} if it is too large for any. */
  public int tcacheBin(long chunkBytes) {
    return (int) Math.min(TCACHE_BINS, (chunkBytes - minChunkBytes) >>> alignmentShift);
  }

  /** From a request, or a block's usable size. It is {@link #TCACHE_BINS} or more if too large. */
  public int tcacheBinFor(long requestBytes) {
    return requestBytes >>> TCACHE_REQUEST_BITS == 0 ? tcacheBins[(int) requestBytes] : TCACHE_BINS;
  }

  public long chunkOfTcacheBin(int bin) {
    return minChunkBytes + ((long) bin << alignmentShift);
  }

  /** The most that {@code tcache_max} may be. Each large bin doubles the size. */
  public long maxTcacheRequestBytes() {
    long smallBytes = chunkOfTcacheBin(TCACHE_BINS - 1);
    long chunkBytes =
        largeTcacheBins == 0
            ? smallBytes
            : (Long.highestOneBit(smallBytes) << largeTcacheBins) - alignment;
    return chunkBytes - wordBytes;
  }
}
