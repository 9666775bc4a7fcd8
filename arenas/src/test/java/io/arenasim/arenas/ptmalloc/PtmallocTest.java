package io.arenasim.arenas.ptmalloc;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.kernel.Kernel;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The allocator on its own, with no actors and no tcache. */
class PtmallocTest {
  private final Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
  private final Kernel kernel = setup.newKernel();
  private final ArenaContext context = ArenaContext.of(setup, kernel, new Globals(setup));
  private Allocator arena = new Ptmalloc(context, true);

  @Test
  void aFastbinGivesBackTheNewestChunk() {
    Placed first = arena.allocate(24);
    Placed second = arena.allocate(24);
    free(first, second);
    assertThat(allocate(24, Route.FASTBIN)).isEqualTo(second);
  }

  @Test
  void aSmallBinGivesBackTheOldestChunk() {
    Placed first = guarded(200);
    free(first, guarded(200));
    allocate(5000, Route.SORTED);
    assertThat(allocate(200, Route.SMALL_BIN)).isEqualTo(first);
  }

  @Test
  void aLargeBinGivesTheBestFit() {
    Placed best = guarded(3300);
    free(guarded(3500), best, guarded(3100));
    assertThat(allocate(3200, Route.LARGE_BIN).address()).isEqualTo(best.address());
  }

  @Test
  void smallRequestsAreCutSideBySideFromTheLastRemainder() {
    free(guarded(5000));
    Placed first = allocate(200, Route.LARGER_BIN);
    assertThat(allocate(300, Route.LAST_REMAINDER).address()).isEqualTo(first.address() + 208);
  }

  @Test
  void aLargeRequestMergesTheFastbinsFirst() {
    Placed[] tiny = Stream.generate(() -> arena.allocate(100)).limit(20).toArray(Placed[]::new);
    arena.allocate(8);
    free(tiny);
    assertThat(allocate(2000, Route.CONSOLIDATED).address()).isEqualTo(tiny[0].address());
  }

  @Test
  void freeingIntoTheTopGivesPagesBackButKeepsThePad() {
    Placed[] blocks =
        Stream.generate(() -> arena.allocate(100_000)).limit(10).toArray(Placed[]::new);
    free(blocks);
    assertThat(arena.totals().systemBytes()).isEqualTo(135_168);
  }

  @Test
  void aSecondaryArenaChainsAHeapAndDeletesItWhenEmpty() {
    arena = new Ptmalloc(context, false);
    assertThat(arena.open(0)).isTrue();
    Placed[] blocks =
        Stream.generate(() -> arena.allocate(100_000)).limit(700).toArray(Placed[]::new);
    assertThat(arena.heaps())
        .hasSize(2)
        .allMatch(heap -> heap.start() % setup.sizes().heapSpanBytes() == 0);
    free(blocks);
    assertThat(arena.heaps()).hasSize(1);
  }

  private Placed allocate(long bytes, Route step) {
    context.cost().begin(0, 0);
    Placed block = arena.allocate(bytes);
    assertThat(Route.stepsOf(context.cost().route())).contains(step);
    return block;
  }

  /** With a block after it, so that it cannot merge. */
  private Placed guarded(long bytes) {
    Placed block = arena.allocate(bytes);
    arena.allocate(8);
    return block;
  }

  private void free(Placed... blocks) {
    Stream.of(blocks).forEach(block -> arena.free(block.chunk()));
  }
}
