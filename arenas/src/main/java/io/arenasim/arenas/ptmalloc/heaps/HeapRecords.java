package io.arenasim.arenas.ptmalloc.heaps;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.ptmalloc.chunks.Chunks;
import io.arenasim.arenas.settings.Figure;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Trait;

/**
 * The sizes of malloc's own records at the start of a secondary arena's heaps.
 *
 * @param headerBytes {@code heap_info}, in every heap; it is padded so that a chunk can follow
 * @param arenaBytes {@code malloc_state}, in the first heap only
 */
record HeapRecords(long headerBytes, long arenaBytes) {
  private static final int BIN_MAP_BYTES = Chunks.BINS / Byte.SIZE;

  /** Two links for each bin but the unused bin 0, the top, and the last remainder. */
  private static final int BIN_WORDS = 2 * Chunks.BINS;

  static HeapRecords of(Glibc glibc, Sizes sizes) {
    long wordBytes = sizes.wordBytes();
    long fieldBytes = glibc.figure(Figure.HEAP_HEADER_WORDS) * wordBytes;
    long intBytes = (long) glibc.figure(Figure.ARENA_LEADING_INTS) * Integer.BYTES;
    long fastbins = glibc.has(Trait.FASTBINS) ? sizes.fastbins() : 0;
    long words = fastbins + BIN_WORDS + glibc.figure(Figure.ARENA_TRAILING_WORDS);
    return new HeapRecords(
        fieldBytes + sizes.paddingAt(fieldBytes),
        Sizes.roundUp(intBytes, wordBytes) + words * wordBytes + BIN_MAP_BYTES);
  }
}
