package io.arenasim.traces.reading;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Hands out block IDs, freed ones first, so that none is above the most blocks ever live. */
public final class IdPool {
  private final IntArrayList freed = new IntArrayList();
  private int next;

  public int take() {
    if (!freed.isEmpty()) {
      return freed.popInt();
    }
    if (next == Call.MAX_BLOCKS) {
      throw new BadInputException("more than the limit of " + next + " live blocks");
    }
    return next++;
  }

  public void giveBack(int id) {
    freed.push(id);
  }
}
