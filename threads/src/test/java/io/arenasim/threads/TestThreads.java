package io.arenasim.threads;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.LaneActor;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.malloc.Allocators;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;

/** Threads with real arenas and a real kernel behind them, which make one call at a time. */
final class TestThreads implements AutoCloseable {
  private static final long[] NULL = new long[Block.WORDS];

  private final Setup setup;
  private final ActorGroup actors;
  private boolean isMultiThreaded;
  private long nowNs;

  TestThreads(ActorSystem<?> system, Glibc glibc, String tunables) {
    setup = Setup.of(glibc, 2, Tunables.parse(tunables));
    actors = new ActorGroup(system, this::actorAt, null);
  }

  CallResult malloc(int thread, long bytes) {
    return call(thread, CallKind.MALLOC, 0, bytes);
  }

  CallResult free(int thread, CallResult allocated) {
    return perform(thread, CallKind.FREE, 0, 0, allocated.block());
  }

  CallResult realloc(int thread, CallResult allocated, long bytes) {
    return perform(thread, CallKind.REALLOC, 0, bytes, allocated.block());
  }

  CallResult call(int thread, CallKind kind, long argument, long bytes) {
    return perform(thread, kind, argument, bytes, NULL);
  }

  ThreadActor.View view(int thread) {
    return actors.ask(Address.thread(thread), new ThreadActor.Inspect());
  }

  ThreadStats.Report report(int thread) {
    return actors.ask(Address.thread(thread), new ThreadActor.GetReport());
  }

  /** The requests that any actor has been sent so far. */
  long requests() {
    return actors.requests();
  }

  @Override
  public void close() {
    actors.close();
  }

  private CallResult perform(int thread, CallKind kind, long argument, long bytes, long[] block) {
    isMultiThreaded |= thread != 0;
    CallResult result =
        actors.ask(
            Address.thread(thread),
            new ThreadActor.Perform(kind, argument, bytes, 0, block, nowNs, isMultiThreaded));
    nowNs = result.endNs();
    return result;
  }

  private LaneActor actorAt(int address, ActorPort port) {
    int number = Address.numberOf(address);
    return switch (Address.roleOf(address)) {
      case KERNEL -> KernelActor.create(port, setup.newKernel(), setup.machine(), setup.cores());
      case GLOBALS -> GlobalsActor.create(port, setup);
      case ARENA ->
          ArenaActor.create(port, setup, context -> Allocators.arenaHalf(context, number));
      case THREAD -> ThreadActor.create(port, number, setup, null, false);
      case EXCHANGE -> throw new AssertionError("no program runs, so nobody asks the exchange");
    };
  }
}
