package io.arenasim.engine;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.javadsl.Adapter;
import io.arenasim.engine.time.Turn;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;

/**
 * One actor's own connection to the rest of the simulation. An actor changes no event queue: the
 * threads that it wakes are noted here, and leave with its reply.
 */
public final class ActorPort implements Transport {
  private final LongArrayList wakes = new LongArrayList(0);
  private long firstWakeNs = Turn.NEVER;
  private int firstWoken;

  private long turnNs = -1;
  private int turnThread;

  private @Nullable ActorRef<Request<?>> actor;

  /** The same actor. A typed reference takes no sender, and would look one up for every request. */
  private akka.actor.@Nullable ActorRef classicActor;

  private @Nullable ActorGroup group;
  private @Nullable Object reply;
  private boolean isAnswering;

  ActorPort() {}

  @Override
  @SuppressWarnings("unchecked") // Each actor answers with the type that the request declares.
  public <R> R ask(int address, Request<R> request) {
    ActorGroup home = requireNonNull(group);
    home.noteTurn(turnNs, turnThread);
    Object answer = home.route(address, request);
    return (R) (answer instanceof Waking waking ? passOn(waking) : answer);
  }

  /** Resumes a thread that is waiting, and that nobody else has woken, at {@code atNs}. */
  public void wake(int thread, long atNs) {
    wakes.add(atNs);
    wakes.add(thread);
    if (Turn.isBefore(atNs, thread, firstWakeNs, firstWoken)) {
      firstWakeNs = atNs;
      firstWoken = thread;
    }
  }

  /** Whether this turn comes before all that the request in hand has woken so far. */
  public boolean precedesWakes(long atNs, int thread) {
    return Turn.isBefore(atNs, thread, firstWakeNs, firstWoken);
  }

  /** Says to which turn a thread's next requests belong, with all that they lead to. */
  public void beginTurn(long atNs, int thread) {
    turnNs = atNs;
    turnThread = thread;
  }

  public long turnNs() {
    return turnNs;
  }

  void attach(ActorRef<Request<?>> spawned) {
    actor = spawned;
    classicActor = Adapter.toClassic(spawned);
  }

  ActorRef<Request<?>> actor() {
    return requireNonNull(actor);
  }

  /** The actor's reply or failure; null if it has stopped. */
  @Nullable Object deliver(Request<?> request, ActorGroup from) {
    if (isAnswering) {
      throw new IllegalStateException(actor() + " was sent " + request + " while it was busy");
    }
    if (group != from) {
      group = from;
    }
    isAnswering = true;
    requireNonNull(classicActor).tell(request, classicActor);
    isAnswering = false;
    Object answer = reply;
    reply = null;
    return answer;
  }

  void reply(Object answer) {
    reply = firstWakeNs == Turn.NEVER ? answer : withWakes(answer);
  }

  void fail(Throwable failure) {
    reply = failure;
  }

  private Object passOn(Waking waking) {
    long[] events = waking.events();
    for (int at = 0; at < events.length; at += 2) {
      wake((int) events[at + 1], events[at]);
    }
    return waking.reply();
  }

  private Waking withWakes(Object answer) {
    Waking waking = new Waking(answer, wakes.toLongArray());
    wakes.clear();
    firstWakeNs = Turn.NEVER;
    return waking;
  }
}
