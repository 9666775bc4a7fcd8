package io.arenasim.machine;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.util.List;

/**
 * What a process finds beneath it: words, pages and addresses.
 *
 * @param hugePageMode the host's setting, which glibc reads
 * @param grantsHugePages false for a process that gets none whatever the setting is
 */
public record Platform(
    Architecture architecture, long pageBytes, HugePageMode hugePageMode, boolean grantsHugePages) {
  /** The only page size of x86, and the usual one of aarch64. */
  public static final long USUAL_PAGE_BYTES = 4 << 10;

  public static final Platform X86_64 = of(Architecture.X86_64);

  private static final List<Long> PAGE_SIZES = List.of(USUAL_PAGE_BYTES, 16L << 10, 64L << 10);
  private static final int TABLE_ENTRY_BYTES = 8;

  /** As distributions set it up. */
  public static Platform of(Architecture architecture) {
    return new Platform(architecture, USUAL_PAGE_BYTES, HugePageMode.MADVISE, true);
  }

  public static long parsePageBytes(String text) {
    long bytes = Quantities.parseBytes(text);
    if (!PAGE_SIZES.contains(bytes)) {
      throw new BadInputException("expected 4K, 16K or 64K, not " + BadInputException.quote(text));
    }
    return bytes;
  }

  /** As after {@code prctl(PR_SET_THP_DISABLE)}. */
  public Platform withoutHugePages() {
    return new Platform(architecture, pageBytes, hugePageMode, false);
  }

  public int wordBytes() {
    return architecture.wordBytes();
  }

  /** A number as a {@code size_t} holds it: a 32-bit program sees only the low half. */
  public long toWord(long number) {
    return number & (-1L >>> (Long.SIZE - wordBytes() * Byte.SIZE));
  }

  /** What one page of page-table entries maps. */
  public long hugePageBytes() {
    return pageBytes / TABLE_ENTRY_BYTES * pageBytes;
  }

  public long roundUpToPage(long bytes) {
    return (bytes + pageBytes - 1) & -pageBytes;
  }

  public long roundDownToPage(long bytes) {
    return bytes & -pageBytes;
  }

  public boolean isPageAligned(long address) {
    return address == roundDownToPage(address);
  }
}
