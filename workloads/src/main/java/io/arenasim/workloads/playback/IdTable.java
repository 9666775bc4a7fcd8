package io.arenasim.workloads.playback;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.IdMap;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.BlockTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.OptionalLong;
import java.util.stream.LongStream;

/** The blocks of a trace by ID. Its size follows the live blocks, whatever the IDs are. */
public final class IdTable {
  /** Sees an ID and its block, which is reused between visits. */
  public interface Visitor {
    void visit(long id, Block block);
  }

  /** Each ID's place among the blocks. Place zero stays empty, and stands for an unused ID. */
  private final IdMap places = new IdMap();

  private final BlockTable blocks = new BlockTable();
  private final IntArrayList vacant = new IntArrayList();
  private int placeCount;

  /** Removes an ID and loads its block; an unused ID gives a cleared one. */
  public void take(long id, Block into) {
    int place = (int) places.remove(id);
    load(place, into);
    if (place != 0) {
      vacant.push(place);
    }
  }

  public void peek(long id, Block into) {
    load((int) places.get(id), into);
  }

  /** Stores the block of an ID that was taken; see {@link IdRules#settle}. */
  public void put(long id, Block block) {
    if (IdRules.isUnused(block)) {
      return;
    }
    if (placeCount - vacant.size() >= Call.MAX_BLOCKS) {
      throw new BadInputException("more than the limit of " + Call.MAX_BLOCKS + " live blocks");
    }
    int place = vacant.isEmpty() ? ++placeCount : vacant.popInt();
    places.put(id, place);
    blocks.store(place, block);
  }

  /** Shows the live blocks, in no useful order. */
  public void forEach(Visitor visitor) {
    Block block = new Block();
    places.forEach(
        (id, place) -> {
          blocks.load((int) place, block);
          if (!block.isNull()) {
            visitor.visit(id, block);
          }
        });
  }

  /** The ID of the live block at an address. It looks at every ID, so it is for rare calls. */
  OptionalLong holderOf(long address) {
    LongStream.Builder holders = LongStream.builder();
    forEach(
        (id, block) -> {
          if (block.address == address) {
            holders.add(id);
          }
        });
    return holders.build().findFirst();
  }

  private void load(int place, Block into) {
    if (place == 0) {
      into.clear();
    } else {
      blocks.load(place, into);
    }
  }
}
