package io.arenasim.workloads;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Blocks by index, packed in pages so that growing never copies millions. Unset ones are NULL. */
public final class BlockTable {
  private static final int PAGE_SHIFT = 13;

  private static final int PAGE_MASK = (1 << PAGE_SHIFT) - 1;
  private static final long[] EMPTY = {};
  private static final long[] NULL_BLOCK = new long[Block.WORDS];

  private long[][] pages = {EMPTY};

  public void load(int index, Block into) {
    int page = index >>> PAGE_SHIFT;
    int at = (index & PAGE_MASK) * Block.WORDS;
    if (page < pages.length && at < pages[page].length) {
      into.load(pages[page], at);
    } else {
      into.load(NULL_BLOCK, 0);
    }
  }

  public void store(int index, Block block) {
    int page = index >>> PAGE_SHIFT;
    int at = (index & PAGE_MASK) * Block.WORDS;
    if (page >= pages.length || at >= pages[page].length) {
      grow(page, at);
    }
    block.store(pages[page], at);
  }

  /** The words of every block that has been stored, or null once they fill several pages. */
  public long @Nullable [] words() {
    return pages.length == 1 ? pages[0] : null;
  }

  private void grow(int page, int at) {
    int oldCount = pages.length;
    if (page >= oldCount) {
      pages = Arrays.copyOf(pages, page * 2);
      Arrays.fill(pages, oldCount, pages.length, EMPTY);
    }
    int blocks = page == 0 ? Integer.highestOneBit(at / Block.WORDS | 4) * 2 : PAGE_MASK + 1;
    pages[page] = Arrays.copyOf(pages[page], blocks * Block.WORDS);
  }
}
