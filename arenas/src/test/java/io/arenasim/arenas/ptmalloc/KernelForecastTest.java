package io.arenasim.arenas.ptmalloc;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.Operation;
import io.arenasim.arenas.Placed;
import io.arenasim.arenas.Stash;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.globals.GlobalsPort;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.kernel.Kernel;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A forecast that misses a request costs a rerun, and one that is too wary costs a meeting. */
class KernelForecastTest {
  private final SplittableRandom random = new SplittableRandom(5);
  private final List<Placed> live = new ArrayList<>();
  private ArenaContext context;
  private Allocator arena;
  private int asked;
  private int needless;

  @ParameterizedTest
  @CsvSource({
    "true, 200",
    "false, 200",
    "true, 6000",
    "false, 6000",
    "true, 120000",
    "false, 120000"
  })
  void noRequestNeedsTheKernelUnforeseen(boolean isMain, int maxBytes) {
    for (GlibcClass versions : GlibcClass.ALL) {
      open(versions.last(), isMain);
      for (int step = 0; step < 3000; step++) {
        boolean isFilling = step / 500 % 2 == 0;
        long bytes = random.nextInt(1, random.nextBoolean() ? 120 : maxBytes);
        if (live.isEmpty() || random.nextInt(4) < (isFilling ? 3 : 1)) {
          make(
              random.nextInt(8) > 0
                  ? new Operation.Allocate(bytes)
                  : new Operation.AllocateAligned(32L << random.nextInt(8), bytes));
        } else if (random.nextInt(4) > 0) {
          make(new Operation.Free(takeAny()));
        } else {
          make(new Operation.Reallocate(takeAny(), bytes));
        }
        if (step % 1100 == 1099) {
          arena.trim(0);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "true, 64, 64, 128",
    "false, 64, 64, 128",
    "true, 64, 2048, 4096",
    "false, 256, 2048, 4096",
    "false, 64, 16, 30000",
    "false, 1100, 60000, 70000"
  })
  void steadyChurnIsSeldomTakenToNeedIt(boolean isMain, int slots, int minBytes, int maxBytes) {
    open(Glibc.V2_36, isMain);
    for (int step = 0; step < 20_000; step++) {
      if (live.size() == slots) {
        make(new Operation.Free(takeAny()));
      }
      make(new Operation.Allocate(random.nextInt(minBytes, maxBytes)));
    }
    assertThat(needless).isLessThan(20);
  }

  private void open(Glibc glibc, boolean isMain) {
    Setup setup = Setup.of(glibc, 2, Tunables.DEFAULTS);
    Kernel kernel = setup.newKernel();
    context =
        ArenaContext.of(
            setup,
            (trap, atNs) -> {
              asked++;
              return kernel.enter(trap, atNs);
            },
            new CountedGlobals(new Globals(setup)));
    arena = new Ptmalloc(context, isMain);
    assertThat(arena.open(0)).isTrue();
    live.clear();
  }

  private long takeAny() {
    return live.remove(random.nextInt(live.size())).chunk();
  }

  private void make(Operation operation) {
    asked = 0;
    boolean isForeseen = arena.mayNeedKernel(operation);
    assertThat(asked).as("what the forecast itself asked").isZero();
    context.stash().begin(Stash.full());
    Placed block = null;
    if (operation instanceof Operation.Free free) {
      arena.free(free.chunk());
    } else if (operation instanceof Operation.Reallocate resize) {
      block = arena.reallocate(resize.chunk(), resize.requestBytes());
    } else if (operation instanceof Operation.AllocateAligned aligned) {
      block = arena.allocateAligned(aligned.alignment(), aligned.requestBytes());
    } else {
      block = arena.allocate(operation.requestBytes());
    }
    if (block != null && !block.isMapped()) {
      context.memory().write(block, operation.requestBytes());
      live.add(block);
    }
    assertThat(isForeseen || asked == 0).as("%s was foreseen", operation).isTrue();
    needless += isForeseen && asked == 0 ? 1 : 0;
  }

  private final class CountedGlobals implements GlobalsPort {
    private final Globals globals;

    CountedGlobals(Globals globals) {
      this.globals = globals;
    }

    @Override
    public MallocParameters parameters() {
      asked++;
      return globals.parameters();
    }

    @Override
    public void countMapped(int chunks, long bytes) {
      asked++;
      globals.countMapped(chunks, bytes);
    }

    @Override
    public long swapHeapHint(long address) {
      asked++;
      return globals.swapHeapHint(address);
    }
  }
}
