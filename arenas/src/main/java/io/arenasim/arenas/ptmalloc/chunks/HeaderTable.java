package io.arenasim.arenas.ptmalloc.chunks;

import java.util.Arrays;

/**
 * Rows of two words and four links each, numbered from zero. It is paged, so that growing never
 * copies millions, and its first page starts small.
 */
abstract class HeaderTable {
  private static final int WORDS = 2;
  private static final int LINKS = 4;
  private static final int PAGE_SHIFT = 13;
  private static final int PAGE_MASK = (1 << PAGE_SHIFT) - 1;

  private long[][] wordPages = new long[1][];
  private int[][] linkPages = new int[1][];

  /** Fast path: most arenas fit in the first page, and the test doubles as the bounds check. */
  private long[] firstWords;

  private int[] firstLinks;
  private int rows;

  /** It starts with so many rows of zeros, a power of two that is less than a page. */
  HeaderTable(int rows) {
    this.rows = rows;
    firstWords = new long[2 * rows * WORDS];
    firstLinks = new int[2 * rows * LINKS];
  }

  final int rows() {
    return rows;
  }

  final int addRow() {
    int page = rows >>> PAGE_SHIFT;
    if (page == wordPages.length) {
      wordPages = Arrays.copyOf(wordPages, page * 2);
      linkPages = Arrays.copyOf(linkPages, page * 2);
    }
    if ((rows & PAGE_MASK) == 0) {
      wordPages[page] = new long[WORDS << PAGE_SHIFT];
      linkPages[page] = new int[LINKS << PAGE_SHIFT];
    } else if (page == 0 && rows * WORDS == firstWords.length) {
      firstWords = Arrays.copyOf(firstWords, rows * WORDS * 2);
      firstLinks = Arrays.copyOf(firstLinks, rows * LINKS * 2);
    }
    return rows++;
  }

  final long word(int row, int word) {
    int at = row * WORDS + word;
    return at >= 0 && at < firstWords.length
        ? firstWords[at]
        : wordPages[row >>> PAGE_SHIFT][(row & PAGE_MASK) * WORDS + word];
  }

  final void setWord(int row, int word, long value) {
    int at = row * WORDS + word;
    if (at >= 0 && at < firstWords.length) {
      firstWords[at] = value;
    } else {
      wordPages[row >>> PAGE_SHIFT][(row & PAGE_MASK) * WORDS + word] = value;
    }
  }

  final int link(int row, int link) {
    int at = row * LINKS + link;
    return at >= 0 && at < firstLinks.length
        ? firstLinks[at]
        : linkPages[row >>> PAGE_SHIFT][(row & PAGE_MASK) * LINKS + link];
  }

  final void setLink(int row, int link, int to) {
    int at = row * LINKS + link;
    if (at >= 0 && at < firstLinks.length) {
      firstLinks[at] = to;
    } else {
      linkPages[row >>> PAGE_SHIFT][(row & PAGE_MASK) * LINKS + link] = to;
    }
  }
}
