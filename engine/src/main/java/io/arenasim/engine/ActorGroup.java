package io.arenasim.engine;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.time.Turn;
import io.arenasim.io.FailureException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Actors that are run by the lane that asks them, one lane at a time: all of a simulation's on one
 * node, or those of one partition. An actor is spawned when it is first asked, and may ask others
 * while it answers.
 */
public final class ActorGroup implements Transport, AutoCloseable {
  /** Makes a simulation's actors. */
  public interface Factory {
    LaneActor actorAt(int address, ActorPort port);
  }

  /** The way to the actors that a group does not hold. */
  public interface Outside {
    /** False if the group is to spawn this actor itself. */
    default boolean serves(int address) {
      return true;
    }

    /** As {@link ActorGroup#route}. */
    Object route(int address, Request<?> request);

    /** The replies in order, to requests that wake nobody and lead to no other. */
    default List<Object> routeEach(List<Addressed> requests) {
      return requests.stream().map(each -> route(each.address(), each.request())).toList();
    }
  }

  private final LaneSupervisor supervisor;
  private @Nullable Outside outside;
  private @Nullable ActorPort[] ports = {};

  private long turnNs = -1;
  private int turnThread;
  private long requests;
  private long sharedRequests;
  private long predictableRequests;

  public ActorGroup(ActorSystem<?> system, Factory factory, @Nullable Outside outside) {
    this(new LaneSupervisor(system, factory), outside);
  }

  private ActorGroup(LaneSupervisor supervisor, @Nullable Outside outside) {
    this.supervisor = supervisor;
    this.outside = outside;
  }

  /**
   * A group of some of these actors, for another lane. The caller sees to it that no actor is asked
   * through both groups at once, and closes only this one.
   */
  public ActorGroup part(int[] addresses, Outside others) {
    ActorGroup part = new ActorGroup(supervisor, others);
    for (int address : addresses) {
      ActorPort port = portAt(address);
      part.put(address, port == null ? spawn(address) : port);
    }
    return part;
  }

  /** Stops the actors that now live elsewhere, and says how to reach them. */
  public void giveUp(IntPredicate hasMoved, Outside others) {
    outside = others;
    for (int address = 0; address < ports.length; address++) {
      ActorPort port = ports[address];
      if (port != null && hasMoved.test(address)) {
        supervisor.stop(port);
        ports[address] = null;
      }
    }
  }

  /** For those who are no actor, and so can take no wakes. */
  @Override
  @SuppressWarnings("unchecked") // Each actor answers with the type that the request declares.
  public <R> R ask(int address, Request<R> request) {
    Object answer = route(address, request);
    if (answer instanceof Waking) {
      throw new IllegalStateException(request + " woke a thread, and nobody would resume it");
    }
    return (R) answer;
  }

  @Override
  @SuppressWarnings("unchecked") // As in ask.
  public <R> List<R> askEach(int[] addresses, List<? extends Request<R>> requests) {
    if (outside == null) {
      return Transport.super.askEach(addresses, requests);
    }
    List<Addressed> far = new ArrayList<>();
    for (int index = 0; index < addresses.length; index++) {
      if (isOutside(addresses[index])) {
        far.add(new Addressed(addresses[index], requests.get(index)));
      }
    }
    Iterator<Object> farReplies = outside.routeEach(far).iterator();
    List<R> replies = new ArrayList<>(addresses.length);
    for (int index = 0; index < addresses.length; index++) {
      int address = addresses[index];
      replies.add(isOutside(address) ? (R) farReplies.next() : ask(address, requests.get(index)));
    }
    return replies;
  }

  /** The actor's reply, inside a {@link Waking} if it woke any thread. */
  public Object route(int address, Request<?> request) {
    requests++;
    if (Address.isShared(address)) {
      sharedRequests++;
      predictableRequests += request.expectedReply() == null ? 0 : 1;
    }
    ActorPort port = portAt(address);
    if (port == null) {
      if (outside != null && outside.serves(address)) {
        return outside.route(address, request);
      }
      port = spawn(address);
    }
    return deliver(port, address, request);
  }

  /** As {@link #route}, for an actor that lives here, or is to. */
  public Object routeHere(int address, Request<?> request) {
    ActorPort port = portAt(address);
    return deliver(port == null ? spawn(address) : port, address, request);
  }

  /** The latest turn at which a thread of this group has asked anything. */
  public Turn lastTurn() {
    return new Turn(turnNs, turnThread);
  }

  /** All requests so far. */
  public long requests() {
    return requests;
  }

  /** Those for the kernel, the globals and the exchange. */
  public long sharedRequests() {
    return sharedRequests;
  }

  /** Those of the shared ones that have an {@link Request#expectedReply}. */
  public long predictableRequests() {
    return predictableRequests;
  }

  @Override
  public void close() {
    supervisor.close();
  }

  void noteTurn(long atNs, int thread) {
    if (Turn.isBefore(turnNs, turnThread, atNs, thread)) {
      turnNs = atNs;
      turnThread = thread;
    }
  }

  private boolean isOutside(int address) {
    return portAt(address) == null && outside != null && outside.serves(address);
  }

  private Object deliver(ActorPort port, int address, Request<?> request) {
    Object answer = port.deliver(request, this);
    if (answer == null || answer instanceof Throwable) {
      throw failure(address, (Throwable) answer);
    }
    return answer;
  }

  private @Nullable ActorPort portAt(int address) {
    return address < ports.length ? ports[address] : null;
  }

  private ActorPort spawn(int address) {
    ActorPort port = supervisor.spawn(address);
    put(address, port);
    return port;
  }

  private void put(int address, ActorPort port) {
    if (address >= ports.length) {
      ports = Arrays.copyOf(ports, Math.max(address + 1, ports.length * 2));
    }
    ports[address] = port;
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
