package io.arenasim.experiments.span;

import static java.util.Objects.requireNonNull;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Scheduler;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Addressed;
import io.arenasim.engine.Request;
import io.arenasim.experiments.partition.MeetingActor;
import io.arenasim.experiments.partition.Partition;
import io.arenasim.experiments.partition.PartitionActor;
import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.run.ActorPlacement;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The node that hosts a run's kernel, globals and exchange, and pauses it for snapshots: node 0.
 * Pass it to {@link Runs#execute}, then close it.
 */
public final class Leader implements ActorPlacement, RemoteNodes, AutoCloseable {
  /** A follower, and how many partitions it may run at a time. */
  public record Peer(Link link, int lanes) {}

  private final Lanes ownLanes;
  private final Spreading spreading;
  private final SpanNotices notices;
  private final int[] peerLanes;
  private final List<FollowerLink> links = new ArrayList<>();
  private final List<RequestChannel> channels = new ArrayList<>();
  private final Int2IntOpenHashMap homes = new Int2IntOpenHashMap();
  private @Nullable ActorGroup actors;

  /** Follower {@code peers.get(i)} is node {@code i + 1}. */
  public Leader(List<Peer> peers, Lanes lanes, Spreading spreading, Consumer<String> notices) {
    this.spreading = spreading;
    this.notices = new SpanNotices(notices, System::nanoTime);
    ownLanes = lanes.heardBy(this.notices);
    peerLanes = peers.stream().mapToInt(Peer::lanes).toArray();
    for (Peer peer : peers) {
      FollowerLink link = new FollowerLink(peer.link(), peer.lanes());
      links.add(link);
      int node = links.size();
      channels.add(new RequestChannel(link, (address, request) -> serve(node, address, request)));
    }
  }

  @Override
  public Lanes lanes() {
    return ownLanes;
  }

  @Override
  public RemoteNodes nodes() {
    return this;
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
    return links.stream().mapToLong(FollowerLink::frames).sum();
  }

  @Override
  public void begin(ActorGroup here, boolean keepsJournal) {
    actors = here;
    homes.clear();
    links.forEach(link -> link.send(new Frame.Begin(keepsJournal)));
  }

  @Override
  public boolean dealsOut() {
    return spreading == Spreading.SPREAD;
  }

  @Override
  public int[] lanesOfOthers() {
    return peerLanes.clone();
  }

  @Override
  public int homeOf(int address) {
    return homeOf(address, 0);
  }

  @Override
  public boolean serves(int address) {
    return homeOf(address) != 0;
  }

  @Override
  public Object route(int address, Request<?> request) {
    return channels.get(homeOf(address) - 1).ask(address, request);
  }

  @Override
  public List<Object> routeEach(List<Addressed> requests) {
    Map<Integer, Supplier<List<Object>>> asked = new HashMap<>();
    requests.stream()
        .collect(Collectors.groupingBy(each -> homeOf(each.address())))
        .forEach((node, there) -> asked.put(node, channels.get(node - 1).askEach(there)));
    Map<Integer, Iterator<Object>> replies = new HashMap<>();
    asked.forEach((node, awaited) -> replies.put(node, awaited.get().iterator()));
    return requests.stream()
        .map(each -> requireNonNull(replies.get(homeOf(each.address()))).next())
        .toList();
  }

  @Override
  public void move(List<Partition> partitions, long pauseNs) {
    for (int node = 1; node <= links.size(); node++) {
      int[] addresses =
          on(node, partitions).flatMapToInt(each -> IntStream.of(each.addresses())).toArray();
      for (int address : addresses) {
        homes.put(address, node);
      }
      if (addresses.length > 0) {
        links.get(node - 1).send(new Frame.Adopt(pauseNs, addresses));
      }
    }
    requireNonNull(actors).giveUp(this::serves, this);
    notices.onMoved(partitions.size());
  }

  @Override
  public Consumer<PartitionActor.Order> open(
      List<Partition> partitions,
      ActorRef<MeetingActor.FromPartition> meetings,
      Scheduler scheduler) {
    for (int node = 1; node <= links.size(); node++) {
      links.get(node - 1).open(on(node, partitions).toArray(Partition[]::new), meetings, scheduler);
    }
    return order -> links.get(partitions.get(order.partition()).node() - 1).order(order);
  }

  @Override
  public void onProgress(long calls, long expectedCalls) {
    if (dealsOut()) {
      notices.onProgress(calls, expectedCalls, frames());
    }
  }

  /** After a run that has ended well: says why it stayed on this node, if that is still unsaid. */
  public void explain() {
    if (!dealsOut()) {
      notices.explainStaying();
    }
  }

  @Override
  public void close() {
    links.forEach(FollowerLink::close);
  }

  private static Stream<Partition> on(int node, List<Partition> partitions) {
    return partitions.stream().filter(partition -> partition.node() == node);
  }

  private Object serve(int askingNode, int address, Request<?> request) {
    homeOf(address, askingNode);
    return requireNonNull(actors).route(address, request);
  }

  private int homeOf(int address, int askingNode) {
    return homes.computeIfAbsent(
        address,
        unplaced ->
            switch (Address.roleOf(address)) {
              case THREAD -> dealsOut() ? Address.numberOf(address) % (links.size() + 1) : 0;
              case ARENA -> askingNode;
              default -> 0;
            });
  }
}
