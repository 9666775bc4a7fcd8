package io.arenasim.arenas.textbook;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The report's page maps are drawn from these ranges. */
class FreeRangesTest {
  @Test
  void onlyTheFreedBlockIsShownAsFree() {
    Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
    Allocator heap =
        TextbookAllocator.implicitList(
            ArenaContext.of(setup, setup.newKernel(), new Globals(setup)));
    Placed before = heap.allocate(1000);
    Placed freed = heap.allocate(1000);
    heap.allocate(1000);
    heap.free(freed.chunk());
    List<List<Long>> ranges = new ArrayList<>();
    heap.forEachFree((start, bytes) -> ranges.add(List.of(start, start + bytes)));
    assertThat(ranges).containsExactly(List.of(before.address() + 1000, freed.address() + 1000));
  }
}
