package io.arenasim.arenas;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.engine.lock.FutexMutex;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ArenaTest {
  private final Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
  private final ArenaContext context =
      ArenaContext.of(setup, setup.newKernel(), new Globals(setup));
  private final FutexMutex mutex = new FutexMutex(setup.machine(), (thread, atNs) -> {});
  private final Arena arena = new Arena(new Ptmalloc(context, true), context, mutex);
  private Operation free;

  @BeforeEach
  void allocateOnTheFirstCore() {
    arena.open(0, 0, 0);
    Outcome.Done done = (Outcome.Done) serve(new Operation.Allocate(2000), 0, 0);
    free = new Operation.Free(done.block().chunk());
  }

  @Test
  void aFreeFromAnotherCoreWaitsForItsHeaderBeforeItLocks() {
    Outcome first = serve(free, 1, 1_000_000);
    assertThat(first).isInstanceOf(Outcome.Delayed.class);
    assertThat(first.elapsedNs()).isPositive();
    assertThat(mutex.blocker(0, 1_000_000)).isEqualTo(FutexMutex.NOBODY);

    long laterNs = 1_000_000 + first.elapsedNs();
    assertThat(serve(free, 1, laterNs)).isInstanceOf(Outcome.Done.class);
    assertThat(mutex.blocker(0, laterNs)).isEqualTo(1);
  }

  @Test
  void aFreeFromTheSameCoreLocksAtOnce() {
    assertThat(serve(free, 0, 1_000_000)).isInstanceOf(Outcome.Done.class);
  }

  /** Each thread has the core of its own number. */
  private Outcome serve(Operation operation, int thread, long nowNs) {
    return arena.serve(
        new ArenaActor.Serve(
            operation,
            thread,
            thread,
            nowNs,
            nowNs,
            Locking.FIRST,
            0,
            Stash.NO_ROOM,
            Filling.WHOLE,
            false));
  }
}
