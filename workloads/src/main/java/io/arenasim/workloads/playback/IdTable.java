package io.arenasim.workloads.playback;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.OptionalLong;

/** The blocks of a trace by ID. Its size follows the live blocks, whatever the IDs are. */
public final class IdTable {
  /** Sees an ID and its block, which is reused between visits. */
  public interface Visitor {
    void visit(long id, Block block);
  }

  private static final int ABSENT = -1;

  private final Long2IntOpenHashMap indexes = new Long2IntOpenHashMap();
  private final BlockTable blocks = new BlockTable();
  private final IntArrayList vacant = new IntArrayList();

  public IdTable() {
    indexes.defaultReturnValue(ABSENT);
  }

  /** Removes an ID and loads its block; an unused ID gives a cleared one. */
  public void take(long id, Block into) {
    int index = indexes.remove(id);
    load(index, into);
    if (index != ABSENT) {
      vacant.push(index);
    }
  }

  public void peek(long id, Block into) {
    load(indexes.get(id), into);
  }

  /** Stores the block of an ID that was taken; see {@link IdRules#settle}. */
  public void put(long id, Block block) {
    if (IdRules.isUnused(block)) {
      return;
    }
    if (indexes.size() >= Call.MAX_BLOCKS) {
      throw new BadInputException("more than the limit of " + Call.MAX_BLOCKS + " live blocks");
    }
    int index = vacant.isEmpty() ? indexes.size() : vacant.popInt();
    indexes.put(id, index);
    blocks.store(index, block);
  }

  /** Shows the live blocks, in no useful order. */
  public void forEach(Visitor visitor) {
    Block block = new Block();
    indexes
        .long2IntEntrySet()
        .fastForEach(
            entry -> {
              blocks.load(entry.getIntValue(), block);
              if (!block.isNull()) {
                visitor.visit(entry.getLongKey(), block);
              }
            });
  }

  /** The ID of the live block at an address. It looks at every ID, so it is for rare calls. */
  OptionalLong holderOf(long address) {
    Block block = new Block();
    return indexes
        .keySet()
        .longStream()
        .filter(
            id -> {
              peek(id, block);
              return block.address == address;
            })
        .findAny();
  }

  private void load(int index, Block into) {
    if (index == ABSENT) {
      into.clear();
    } else {
      blocks.load(index, into);
    }
  }
}
