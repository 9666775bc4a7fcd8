package io.arenasim.arenas.ptmalloc.chunks;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;

class ChunksTest {
  private static final int HEAD = 1;

  private final Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
  private final ArenaContext context =
      ArenaContext.of(setup, setup.newKernel(), new Globals(setup));
  private final Chunks chunks = new Chunks(context);

  @Test
  void aHeaderThatAnotherCoreOnlyReadsStaysCached() {
    assertThat(waitNs(0, chunks::visit)).isZero();
    assertThat(waitNs(1, chunks::readAlongside)).isPositive();
    assertThat(waitNs(0, chunks::visit)).isZero();
    assertThat(waitNs(1, chunks::visitAlongside)).isPositive();
    assertThat(waitNs(0, chunks::visit)).isPositive();
  }

  private long waitNs(int core, IntConsumer access) {
    context.cost().begin(core, 0);
    access.accept(HEAD);
    return context.cost().clock().nowNs();
  }
}
