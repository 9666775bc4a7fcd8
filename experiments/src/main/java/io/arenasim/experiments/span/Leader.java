package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.Address;
import io.arenasim.engine.Lane;
import io.arenasim.engine.Request;
import io.arenasim.engine.time.EventLoop;
import io.arenasim.experiments.run.ActorFactory;
import io.arenasim.experiments.run.ActorPlacement;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The node that keeps the time and hosts the kernel: node 0. Threads are dealt out in turn, and an
 * arena lives with the thread that creates it. Pass it to {@link Runs#execute}, then close it.
 */
public final class Leader implements ActorPlacement, AutoCloseable {
  /** Long enough that a thread's work outweighs the round trip that starts it. */
  private static final int LEAD_NS = 1 << 22;

  private final List<RequestChannel> followers = new ArrayList<>();
  private final Int2IntOpenHashMap homes = new Int2IntOpenHashMap();
  private @Nullable EventLoop eventLoop;
  private @Nullable Lane lane;

  /** Follower {@code links.get(i)} is node {@code i + 1}. */
  public Leader(List<Link> links) {
    for (Link link : links) {
      followers.add(new RequestChannel(link, new Host(followers.size() + 1)));
    }
  }

  @Override
  public int leadNs() {
    return LEAD_NS;
  }

  @Override
  public Lane open(ActorSystem<?> system, EventLoop runLoop, ActorFactory factory) {
    eventLoop = runLoop;
    followers.forEach(follower -> follower.send(new Frame.Begin(factory.keepsJournal())));
    lane = new Lane(system, runLoop, factory, new Followers());
    return lane;
  }

  /** The node of each actor, by the actor's name. */
  public Map<String, Integer> placement() {
    Map<String, Integer> placement = new LinkedHashMap<>();
    homes
        .keySet()
        .intStream()
        .boxed()
        .sorted(Comparator.comparing(Address::roleOf).thenComparing(Comparator.naturalOrder()))
        .forEach(address -> placement.put(Address.nameOf(address), homes.get(address.intValue())));
    return placement;
  }

  /** The frames that have crossed the network. */
  public long frames() {
    return followers.stream().mapToLong(RequestChannel::frames).sum();
  }

  @Override
  public void close() {
    followers.forEach(follower -> follower.send(new Frame.End()));
  }

  private int homeOf(int address, int askingNode) {
    return homes.computeIfAbsent(
        address,
        unplaced ->
            switch (Address.roleOf(address)) {
              case THREAD -> Address.numberOf(address) % (followers.size() + 1);
              case ARENA -> askingNode;
              default -> 0;
            });
  }

  private final class Followers implements Lane.RemoteActors {
    @Override
    public boolean serves(int address) {
      return homeOf(address, 0) != 0;
    }

    @Override
    public <R> R ask(int address, Request<R> request) {
      return followers.get(homeOf(address, 0) - 1).ask(address, request);
    }
  }

  /** The leader as one follower's party. */
  private final class Host implements RequestChannel.Party {
    private final int node;

    Host(int node) {
      this.node = node;
    }

    @Override
    public Frame.News tell() {
      EventLoop time = requireNonNull(eventLoop);
      return new Frame.Bounds(time.horizonNs(), time.nextNs(), time.nextThread());
    }

    @Override
    public void hear(Frame.News news) {
      Frame.Effects effects = (Frame.Effects) news;
      EventLoop time = requireNonNull(eventLoop);
      LiveLog.replay(effects.liveChanges(), time);
      for (int at = 0; at < effects.wakes().length; at += 2) {
        time.wake((int) effects.wakes()[at], effects.wakes()[at + 1]);
      }
    }

    @Override
    public Object serve(Frame request) {
      if (request instanceof Frame.AwaitTurn await) {
        requireNonNull(eventLoop).awaitTurn(await.thread(), await.atNs());
        return Request.Ack.ACK;
      }
      Frame.Ask ask = (Frame.Ask) request;
      homeOf(ask.address(), node);
      return requireNonNull(lane).ask(ask.address(), ask.request());
    }
  }
}
