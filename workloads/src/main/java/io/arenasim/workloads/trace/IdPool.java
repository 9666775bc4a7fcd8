package io.arenasim.workloads.trace;

import io.arenasim.engine.input.BadInputException;
import io.arenasim.workloads.BlockTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Hands out block IDs, freed ones first, so that none is above the most blocks ever live. */
public final class IdPool {
  private final IntArrayList freed = new IntArrayList();
  private int next;

  public int take() {
    if (!freed.isEmpty()) {
      return freed.popInt();
    }
    if (next == BlockTable.MAX_BLOCKS) {
      throw new BadInputException("more than the limit of " + next + " live blocks");
    }
    return next++;
  }

  public void giveBack(int id) {
    freed.push(id);
  }
}
