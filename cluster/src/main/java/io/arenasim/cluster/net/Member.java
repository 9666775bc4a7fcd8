package io.arenasim.cluster.net;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.AskPattern;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import akka.cluster.typed.JoinSeedNodes;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.arenasim.cluster.wire.Message.Peer;
import io.arenasim.io.FailureException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One process's place in a cluster: an actor system that listens on the network. */
public final class Member implements AutoCloseable {
  /** What a member is there for. */
  public enum Role {
    /** Simulates runs for launchers. */
    NODE,
    /** A command that joins a cluster of nodes, and leaves when it is done. */
    LAUNCHER,
    /**
     * Stops without telling a cluster: a command whose nodes end with it, or one that only asks.
     */
    OWNER
  }

  /** The state of a {@link Peer} that has been silent for too long. */
  public static final String UNREACHABLE = "unreachable";

  private static final Set<MemberStatus> ADMITTED =
      Set.of(MemberStatus.up(), MemberStatus.weaklyUp());
  private static final String SYSTEM = "arenasim";
  private static final String SETTINGS = "io/arenasim/cluster/net/cluster.conf";
  private static final Duration ADMISSION = Duration.ofSeconds(60);

  /** Long enough for the others to remove a silent member, which holds up admissions. */
  private static final Duration PROMPT_ADMISSION = Duration.ofSeconds(25);

  private static final Duration SEARCH = Duration.ofSeconds(5);
  private static final Duration DEPARTURE = Duration.ofSeconds(10);

  private final Network network;
  private final ActorSystem<Void> system;
  private final Cluster cluster;

  private Member(Network network, ActorSystem<Void> system) {
    this.system = system;
    this.network = network.onPort(endpoint().port());
    this.cluster = Cluster.get(system);
  }

  /** Starts to listen. The member belongs to no cluster until it founds or joins one. */
  public static Member start(Network network, Role role) {
    // SLF4J complains on standard error if two threads initialise it at once, as Akka's would.
    LoggerFactory.getILoggerFactory();
    boolean takesLeave = role != Role.OWNER;
    Config config =
        ConfigFactory.parseMap(
                Map.of(
                    "akka.cluster.roles", List.of(role.name()),
                    "akka.coordinated-shutdown.run-by-actor-system-terminate", takesLeave,
                    "akka.coordinated-shutdown.run-by-jvm-shutdown-hook", takesLeave))
            .withFallback(network.toConfig())
            .withFallback(settings())
            .withFallback(ConfigFactory.defaultReferenceUnresolved())
            .resolve();
    try {
      return new Member(network, Guardian.startSystem(SYSTEM, config));
    } catch (Exception e) {
      // Scala code throws checked exceptions that it does not declare.
      String reason = ExceptionUtils.getRootCause(e).getMessage();
      Endpoint wanted = Endpoint.of(network.bound(), network.port());
      throw new FailureException("cannot listen on " + wanted + ": " + reason, e);
    }
  }

  /** Starts on the port of a member that has just closed, and may not yet have let go of it. */
  public static Member restart(Network network, Role role, Consumer<String> reasons) {
    return Patience.toJoin(reasons).retry(() -> start(network, role));
  }

  /** Becomes the first member of a new cluster. */
  public void found() {
    cluster.manager().tell(Join.create(system.address()));
    awaitAdmission();
  }

  /** Joins the cluster of {@code seed}, or founds one when the seed is this very member. */
  public void join(Endpoint seed, Patience patience) {
    askToJoin(seed, patience);
    awaitAdmission();
  }

  /** As {@link #join}, but false if the cluster does not admit this member soon. */
  public boolean tryJoin(Endpoint seed, Patience patience) {
    askToJoin(seed, patience);
    return isAdmittedWithin(PROMPT_ADMISSION);
  }

  /** Makes contact with {@code seed} without joining, and returns its IP address and port. */
  public Endpoint greet(Endpoint seed, Patience patience) {
    return Handshake.greet(this, seed, patience);
  }

  /** For a member that starts afresh: if it cannot join, it says why and founds a cluster. */
  public void joinOrFound(@Nullable Endpoint seed, Consumer<String> complaints) {
    if (seed != null) {
      try {
        join(seed, Patience.of(setting("join-patience")));
        return;
      } catch (FailureException e) {
        complaints.accept(String.valueOf(e.getMessage()));
      }
    }
    found();
  }

  /** Whether {@code seed} is alive and of this version, yet in another cluster. */
  public boolean isApartFrom(Endpoint seed) {
    try {
      Endpoint located = locate(seed);
      Address address = addressOf(located);
      boolean isFellow =
          !hasEnded() && members().anyMatch(other -> other.address().equals(address));
      if (isFellow || !located.acceptsConnections()) {
        return false;
      }
      // Akka ignores a member that it has removed, so a new actor system has to ask.
      try (Member stranger = start(network.onPort(0), Role.OWNER)) {
        stranger.greet(located, Patience.of(SEARCH));
        return true;
      }
    } catch (FailureException e) {
      return false;
    }
  }

  /** The system actor called {@code name} on the member at {@code other}, an IP address. */
  public <T> ActorRef<T> actorOn(Endpoint other, String name) {
    return ActorRefResolver.get(system).resolveActorRef(addressOf(other) + "/system/" + name);
  }

  /** Asks the actor that {@link #actorOn} gives. The other member need not be in this cluster. */
  public <Q, A> CompletionStage<A> ask(
      Endpoint other, String name, Function<ActorRef<A>, Q> question, Duration patience) {
    return AskPattern.ask(
        this.<Q>actorOn(other, name), question::apply, patience, system.scheduler());
  }

  /** Every member that this one knows of, itself included. */
  public List<Peer> peers() {
    Set<akka.cluster.Member> unreachable = cluster.state().getUnreachable();
    return members().map(member -> peerOf(member, !unreachable.contains(member))).toList();
  }

  public static Peer peerOf(akka.cluster.Member member, boolean isReachable) {
    MemberStatus status = member.status();
    String state =
        ADMITTED.contains(status)
            ? "up"
            : status.equals(MemberStatus.joining()) ? "joining" : "leaving";
    return new Peer(
        nameOf(member.address()),
        member.hasRole(Role.NODE.name()),
        isReachable ? state : UNREACHABLE);
  }

  /** Whether this member is in a cluster, if only its own. */
  public boolean isAdmitted() {
    return !hasEnded() && ADMITTED.contains(cluster.selfMember().status());
  }

  /** The nodes that this member knows of, within reach or not. */
  public long nodeCount() {
    return members().filter(member -> member.hasRole(Role.NODE.name())).count();
  }

  public boolean hasLauncher() {
    return members().anyMatch(member -> !member.hasRole(Role.NODE.name()));
  }

  /** Whether this member has left, or been removed by the others. */
  public boolean hasEnded() {
    return cluster.isTerminated();
  }

  public ActorSystem<Void> system() {
    return system;
  }

  public <T> ActorRef<T> spawn(Behavior<T> behavior, String name) {
    return system.systemActorOf(behavior, name, Props.empty());
  }

  /** Where others reach this member; also its name in output. */
  public Endpoint endpoint() {
    return Endpoint.parse(nameOf(system.address()));
  }

  /** The name of the member on which the remote {@code actor} lives. */
  public static String nameOf(ActorRef<?> actor) {
    return nameOf(actor.path().address());
  }

  /** An entry of {@code arenasim.cluster} in cluster.conf. */
  public Duration setting(String name) {
    return system.settings().config().getDuration("arenasim.cluster." + name);
  }

  @Override
  public void close() {
    system.terminate();
    try {
      system.getWhenTerminated().toCompletableFuture().get(DEPARTURE.toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      system.log().warn("The actor system did not stop cleanly", e);
    }
  }

  boolean usesTls() {
    return network.tlsFolder() != null;
  }

  Endpoint locate(Endpoint seed) {
    return network.locate(seed);
  }

  static Config settings() {
    return ConfigFactory.systemProperties().withFallback(ConfigFactory.parseResources(SETTINGS));
  }

  private static Address addressOf(Endpoint endpoint) {
    return new Address("akka", SYSTEM, endpoint.host(), endpoint.port());
  }

  private static String nameOf(Address address) {
    return address.getHost().orElse("") + ":" + address.getPort().orElse(0);
  }

  private Stream<akka.cluster.Member> members() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false);
  }

  private void askToJoin(Endpoint seed, Patience patience) {
    Endpoint located = greet(seed, patience);
    cluster
        .manager()
        .tell(
            located.equals(endpoint())
                ? Join.create(system.address())
                : new JoinSeedNodes(List.of(addressOf(located))));
  }

  private boolean isAdmittedWithin(Duration limit) {
    if (!Waiting.until(() -> isAdmitted() || hasEnded(), limit) || hasEnded()) {
      return false;
    }
    Handshake.answerOn(this);
    return true;
  }

  private void awaitAdmission() {
    if (!isAdmittedWithin(ADMISSION)) {
      throw new FailureException(
          "the cluster did not admit " + endpoint() + "; can every node connect to that address?");
    }
  }
}
