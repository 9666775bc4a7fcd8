package io.arenasim.arenas.globals;

import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.LaneActor;
import io.arenasim.engine.Request;
import io.arenasim.engine.Transport;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Owns malloc's process-wide state: {@code mp_} and the list of arenas. It answers requests, and
 * never sends any.
 */
public final class GlobalsActor extends LaneActor {
  /** What the globals can be asked. */
  public sealed interface Command<R> extends Request<R> {}

  /** A thread's first call. True if that gives it the main arena. */
  public record Initialise(int thread, long atNs) implements Command<Boolean> {}

  public record GetParameters() implements Command<MallocParameters> {}

  public record Mallopt(MalloptParameter parameter, int value) implements Command<Boolean> {}

  public record CountMapped(int chunks, long bytes) implements Command<Request.Ack> {}

  /** A mapped chunk is being freed. True if that raised the thresholds. */
  public record LearnFromFreed(long chunkBytes) implements Command<Boolean> {}

  public record SwapHeapHint(long address) implements Command<Long> {}

  public record GetOptions() implements Command<ArenaList.Options> {}

  public record Move(ArenaEvent event) implements Command<Request.Ack> {}

  public record LeaveOnExit(int arena) implements Command<Request.Ack> {}

  /** The thread that is attached to {@code arena} forks, and the process goes on as the child. */
  public record Fork(int arena) implements Command<Request.Ack> {}

  public record GetCensus() implements Command<Census> {}

  /** Replies with the events since it was last asked; the first request starts the log. */
  public record DrainEvents() implements Command<ArenaEvent[]> {}

  /**
   * @param moves how often a thread attached to an arena that it had not created
   */
  public record Census(
      int arenas, long moves, Globals.Mapped mapped, MallocParameters parameters) {}

  public static LaneActor create(ActorPort port, Setup setup) {
    return new GlobalsActor(port, setup);
  }

  /** The globals actor as allocators see it. */
  public static GlobalsPort portVia(Transport transport) {
    return new GlobalsPort() {
      @Override
      public MallocParameters parameters() {
        return transport.ask(Address.GLOBALS, new GetParameters());
      }

      @Override
      public void countMapped(int chunks, long bytes) {
        transport.ask(Address.GLOBALS, new CountMapped(chunks, bytes));
      }

      @Override
      public long swapHeapHint(long address) {
        return transport.ask(Address.GLOBALS, new SwapHeapHint(address));
      }
    };
  }

  private final Globals globals;
  private final ArenaList arenas;
  private final boolean mainThreadOwnsMainArena;
  private @Nullable List<ArenaEvent> events;
  private boolean isInitialised;
  private long moves;

  private GlobalsActor(ActorPort port, Setup setup) {
    super(port);
    this.globals = new Globals(setup);
    this.mainThreadOwnsMainArena = setup.has(Trait.MAIN_THREAD_OWNS_MAIN_ARENA);
    this.arenas = new ArenaList(setup);
  }

  @Override
  protected Object answer(Request<?> request) {
    if (request instanceof GetParameters) {
      return globals.parameters();
    } else if (request instanceof CountMapped count) {
      globals.countMapped(count.chunks(), count.bytes());
      return Request.Ack.ACK;
    } else if (request instanceof LearnFromFreed freed) {
      return globals.learnFromFreed(freed.chunkBytes());
    } else if (request instanceof Initialise first) {
      return onInitialise(first);
    } else if (request instanceof Mallopt mallopt) {
      return globals.mallopt(mallopt.parameter(), mallopt.value());
    } else if (request instanceof SwapHeapHint hint) {
      return globals.swapHeapHint(hint.address());
    } else if (request instanceof GetOptions) {
      return globals.optionsIn(arenas);
    } else if (request instanceof Move move) {
      return onMove(move.event());
    } else if (request instanceof LeaveOnExit leave) {
      arenas.leaveOnExit(leave.arena());
      return Request.Ack.ACK;
    } else if (request instanceof Fork fork) {
      return onFork(fork.arena());
    } else if (request instanceof GetCensus) {
      return new Census(arenas.count(), moves, globals.mapped(), globals.parameters());
    } else if (request instanceof DrainEvents) {
      return onDrainEvents();
    }
    throw unexpected(request);
  }

  private boolean onInitialise(Initialise first) {
    if (isInitialised) {
      return false;
    }
    isInitialised = true;
    int owner = mainThreadOwnsMainArena ? 0 : first.thread();
    int[] none = {};
    onMove(
        new ArenaEvent(
            first.atNs(),
            owner,
            ArenaList.NONE,
            ArenaList.MAIN,
            true,
            ArenaEvent.Reason.PROCESS_START,
            none,
            none));
    return owner == first.thread();
  }

  private Request.Ack onFork(int arena) {
    if (isInitialised) {
      arenas.fork(arena);
    }
    return Request.Ack.ACK;
  }

  private Request.Ack onMove(ArenaEvent event) {
    arenas.move(event);
    moves += event.isCreation() ? 0 : 1;
    if (events != null) {
      events.add(event);
    }
    return Request.Ack.ACK;
  }

  private ArenaEvent[] onDrainEvents() {
    ArenaEvent[] drained = events == null ? new ArenaEvent[0] : events.toArray(ArenaEvent[]::new);
    events = new ArrayList<>();
    return drained;
  }
}
