package io.arenasim.engine;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import io.arenasim.engine.time.EventSchedule;
import io.arenasim.io.FailureException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * One simulation's actors on one node, all run by the one Java thread that asks them. An actor is
 * spawned when it is first asked, and may ask others while it answers.
 */
public final class Lane implements Transport, AutoCloseable {
  /** Makes a simulation's actors. */
  public interface Factory {
    LaneActor actorAt(int address, Lane lane);
  }

  /** The other nodes of a simulation that spans several. */
  public interface RemoteActors extends Transport {
    /** Whether to pass on the requests for an actor that this lane has not spawned. */
    boolean serves(int address);
  }

  private static final int NOBODY = -1;
  private static final long SPAWN_PATIENCE_SECONDS = 60;

  private final ActorRef<LaneSupervisor.Command> supervisor;
  private final EventSchedule schedule;
  private final Factory factory;
  private final @Nullable RemoteActors remote;
  private final List<@Nullable ActorRef<Request<?>>> actors = new ArrayList<>();
  private @Nullable Object reply;

  private int aheadThread = NOBODY;
  private long aheadNs;
  private int privateAddress;

  public Lane(
      ActorSystem<?> system,
      EventSchedule schedule,
      Factory factory,
      @Nullable RemoteActors remote) {
    this.supervisor = LaneSupervisor.create(system);
    this.schedule = schedule;
    this.factory = factory;
    this.remote = remote;
  }

  public EventSchedule schedule() {
    return schedule;
  }

  /**
   * Lets a thread act before its turn, on an actor that no other thread can reach. Should that lead
   * to a request for any other actor, the lane first waits for the turn.
   */
  public void beginAhead(int thread, long atNs, int address) {
    aheadThread = thread;
    aheadNs = atNs;
    privateAddress = address;
  }

  public void endAhead() {
    aheadThread = NOBODY;
  }

  @Override
  public <R> R ask(int address, Request<R> request) {
    if (aheadThread != NOBODY && address != privateAddress) {
      int thread = aheadThread;
      endAhead();
      schedule.awaitTurn(thread, aheadNs);
    }
    if (remote != null && actorAt(address) == null && remote.serves(address)) {
      return remote.ask(address, request);
    }
    return askHere(address, request);
  }

  /** Asks an actor that lives on this lane, or is to. */
  @SuppressWarnings("unchecked") // Each actor answers with the type that the request declares.
  public <R> R askHere(int address, Request<R> request) {
    ActorRef<Request<?>> actor = actorAt(address);
    (actor == null ? spawn(address) : actor).tell(request);
    Object answer = reply;
    reply = null;
    if (answer == null || answer instanceof Throwable) {
      throw failure(address, (Throwable) answer);
    }
    return (R) answer;
  }

  @Override
  public void close() {
    supervisor.tell(new LaneSupervisor.Stop());
  }

  void deliver(Object answer) {
    reply = answer;
  }

  private @Nullable ActorRef<Request<?>> actorAt(int address) {
    return address < actors.size() ? actors.get(address) : null;
  }

  private ActorRef<Request<?>> spawn(int address) {
    CompletableFuture<ActorRef<Request<?>>> spawned = new CompletableFuture<>();
    supervisor.tell(
        new LaneSupervisor.Spawn(Address.nameOf(address), factory.actorAt(address, this), spawned));
    try {
      ActorRef<Request<?>> actor = spawned.get(SPAWN_PATIENCE_SECONDS, TimeUnit.SECONDS);
      while (actors.size() <= address) {
        actors.add(null);
      }
      actors.set(address, actor);
      return actor;
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("the run was stopped", e);
    } catch (ExecutionException | TimeoutException e) {
      throw new FailureException("could not start " + Address.nameOf(address), e);
    }
  }

  private static RuntimeException failure(int address, @Nullable Throwable thrown) {
    if (thrown instanceof Error error) {
      throw error;
    }
    return thrown instanceof RuntimeException exception
        ? exception
        : new FailureException("the run was stopped: " + Address.nameOf(address) + " is gone");
  }
}
