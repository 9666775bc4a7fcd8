package io.arenasim.arenas.settings;

import io.arenasim.arenas.Sizes;
import java.util.Arrays;

/**
 * The shape of each thread's tcache, which the tunables fix when the process starts.
 *
 * @param count the chunks that a bin holds
 * @param smallBins how many of the bins of one size each are in use
 * @param maxChunkBytes the largest chunk that it takes
 * @param structBytes what glibc allocates for it: a count and a pointer for each bin
 */
public record TcacheSettings(int count, int smallBins, long maxChunkBytes, long structBytes) {
  public static TcacheSettings of(Setup setup) {
    Glibc glibc = setup.glibc();
    Sizes sizes = setup.sizes();
    long usualBytes = sizes.chunkOfTcacheBin(Sizes.TCACHE_BINS - 1) - sizes.wordBytes();
    long maxChunkBytes = sizes.chunkFor(setup.tunables().get(Tunable.TCACHE_MAX, usualBytes));
    long bins = Sizes.TCACHE_BINS + (long) glibc.figure(Figure.TCACHE_LARGE_BINS);
    return new TcacheSettings(
        (int) setup.tunables().get(Tunable.TCACHE_COUNT, glibc.figure(Figure.TCACHE_COUNT)),
        Math.min(Sizes.TCACHE_BINS, sizes.tcacheBin(maxChunkBytes) + 1),
        maxChunkBytes,
        bins * (glibc.figure(Figure.TCACHE_COUNTER_BYTES) + sizes.wordBytes()));
  }

  /** The free places in each small bin of a new tcache. */
  public char[] emptyRoom() {
    char[] room = new char[smallBins];
    Arrays.fill(room, (char) count);
    return room;
  }
}
