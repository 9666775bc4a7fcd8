package io.arenasim.arenas.ptmalloc;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Mapping;
import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import org.junit.jupiter.api.Test;

/** The rare ways in which an arena grows, when something is in its way. */
class HeapGrowthTest {
  private static final long SPAN = 64 << 20;

  private final Setup setup =
      Setup.of(Glibc.V2_36, 2, Tunables.parse("mmap_max=0:trim_threshold=100M"));
  private final Kernel kernel = setup.newKernel();
  private final Globals globals = new Globals(setup);
  private final ArenaContext context = ArenaContext.of(setup, kernel, globals);
  private final SystemCalls system = context.system();

  @Test
  void theMainArenaGoesBackToTheBreakOnceItCanMoveAgain() {
    Allocator main = new Ptmalloc(context, true);
    main.allocate(8);
    long oldBreak = system.sbrk(0);
    system.mmap(oldBreak + 8192, 4096, Mapping.NONE);
    assertThat(main.allocate(200_000).address()).isGreaterThan(oldBreak + SPAN);
    system.enter(new Trap.Munmap(oldBreak + 8192, 4096));
    assertThat(main.allocate(2_000_000).address()).isEqualTo(oldBreak + 16);
  }

  @Test
  void aHeapIsAlignedEvenIfItsHintedPlaceIsTaken() {
    globals.swapHeapHint(system.mmap(0, 4096, Mapping.NONE));
    Allocator secondary = new Ptmalloc(context, false);
    assertThat(secondary.open(8)).isTrue();
    Placed first = secondary.allocate(8);
    assertThat(first.address() % SPAN).isEqualTo(0x8e0);
    assertThat(kernel.mappings().stream().mapToLong(Mapping::bytes).sum()).isEqualTo(SPAN + 4096);
  }
}
