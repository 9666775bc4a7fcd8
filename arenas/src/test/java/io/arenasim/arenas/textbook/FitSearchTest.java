package io.arenasim.arenas.textbook;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.RequestCost;
import io.arenasim.machine.Machine;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

/** The searches, against the walks that they stand for. */
class FitSearchTest {
  private final Blocks blocks = new Blocks();
  private final RequestCost cost = new RequestCost(Machine.shipped(), 1);
  private final List<Integer> all = new ArrayList<>();
  private final List<Integer> newestFreeFirst = new ArrayList<>();

  @Test
  void firstFitWalksAllBlocksUpToTheFirstThatServes() {
    compare(new AllBlocksSearch(blocks, cost, AllBlocksSearch.Fit.FIRST), all, false);
  }

  @Test
  void bestFitWalksAllBlocksUnlessOneFitsExactly() {
    compare(new AllBlocksSearch(blocks, cost, AllBlocksSearch.Fit.BEST), all, true);
  }

  @Test
  void theFreeListIsWalkedNewestFirst() {
    compare(new FreeListSearch(blocks, cost), newestFreeFirst, true);
  }

  private void compare(FitSearch search, List<Integer> walked, boolean wantsBest) {
    SplittableRandom random = new SplittableRandom(3);
    for (int step = 0; step < 4000; step++) {
      change(search, random);
      long bytes = 1 + random.nextInt(120);
      int chosen = Blocks.NONE;
      long steps = cost.steps();
      for (int block : walked) {
        steps++;
        boolean serves = blocks.isFree(block) && blocks.bytes(block) >= bytes;
        if (serves && (chosen == Blocks.NONE || blocks.bytes(block) < blocks.bytes(chosen))) {
          chosen = block;
        }
        if (serves && (!wantsBest || blocks.bytes(block) == bytes)) {
          break;
        }
      }
      assertThat(search.find(bytes)).isEqualTo(chosen);
      assertThat(cost.steps()).isEqualTo(steps);
    }
  }

  private void change(FitSearch search, SplittableRandom random) {
    if (all.isEmpty() || random.nextInt(4) == 0) {
      int last = blocks.last();
      all.add(blocks.insert(last, blocks.end(last), 1 + random.nextInt(100)));
      search.onCreated(blocks.last());
      return;
    }
    Integer block = all.get(random.nextInt(all.size()));
    if (blocks.isFree(block)) {
      search.onTaken(block);
      blocks.setFree(block, false);
      newestFreeFirst.remove(block);
    } else if (random.nextInt(3) == 0) {
      search.onRemoved(block);
      blocks.remove(block);
      all.remove(block);
    } else {
      blocks.setFree(block, true);
      search.onFreed(block);
      newestFreeFirst.add(0, block);
    }
  }
}
