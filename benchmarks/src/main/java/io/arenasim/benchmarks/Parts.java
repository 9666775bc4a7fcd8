package io.arenasim.benchmarks;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.ArenaContext;
import io.arenasim.arenas.globals.Globals;
import io.arenasim.arenas.ptmalloc.Ptmalloc;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.time.EventQueue;
import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.run.ActorFactory;
import io.arenasim.experiments.run.LocalSystem;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.annotations.Warmup;

/** What a simulated call is made of: a message, a turn, and the allocator's own work. */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgs = "-XX:+UseSerialGC")
public class Parts {
  private static final int SLOTS = 64;
  private static final int THREADS = 1024;

  private final Setup setup = Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS);
  private final LocalSystem local = LocalSystem.start();
  private final SplittableRandom random = new SplittableRandom(1);
  private final EventQueue queue = new EventQueue();
  private final ActorGroup actors =
      new ActorGroup(local.system(), new ActorFactory(setup, null, null, false), null);
  private final Allocator allocator =
      new Ptmalloc(ArenaContext.of(setup, setup.newKernel(), new Globals(setup)), true);
  private final long[] chunks = new long[SLOTS];

  public Parts() {
    Arrays.setAll(chunks, slot -> allocate());
    IntStream.range(0, THREADS).forEach(thread -> sleepAgain(thread, 0));
  }

  @TearDown
  public void stop() {
    actors.close();
    local.close();
  }

  @Benchmark
  public int askAnActor() {
    return actors.ask(Address.arena(0), new ArenaActor.GetBlocker(0, 0));
  }

  @Benchmark
  public void takeATurnAmong1024Threads() {
    Turn first = queue.first();
    queue.removeFirst();
    sleepAgain(first.thread(), first.atNs());
  }

  @Benchmark
  public void freeAndRefillALargeChunk() {
    int slot = random.nextInt(SLOTS);
    allocator.free(chunks[slot]);
    chunks[slot] = allocate();
  }

  private long allocate() {
    return requireNonNull(allocator.allocate(2048 + random.nextInt(2048))).chunk();
  }

  private void sleepAgain(int thread, long nowNs) {
    queue.add(nowNs + 1 + random.nextInt(1 << 20), thread);
  }
}
