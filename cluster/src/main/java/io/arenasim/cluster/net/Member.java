package io.arenasim.cluster.net;

import akka.actor.Address;
import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.Behavior;
import akka.actor.typed.Props;
import akka.actor.typed.javadsl.Behaviors;
import akka.cluster.MemberStatus;
import akka.cluster.typed.Cluster;
import akka.cluster.typed.Join;
import akka.cluster.typed.JoinSeedNodes;
import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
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
    /** A command whose nodes are its own and end with it, so there is nobody to take leave of. */
    OWNER
  }

  private static final String SYSTEM = "arenasim";
  private static final String SETTINGS = "io/arenasim/cluster/net/cluster.conf";
  private static final Duration ADMISSION = Duration.ofSeconds(60);
  private static final Duration SEARCH = Duration.ofSeconds(5);
  private static final Duration DEPARTURE = Duration.ofSeconds(10);

  private final Network network;
  private final ActorSystem<Void> system;
  private final Cluster cluster;

  private Member(Network network, ActorSystem<Void> system) {
    this.network = network;
    this.system = system;
    this.cluster = Cluster.get(system);
  }

  /** Starts to listen. The member belongs to no cluster until it founds or joins one. */
  public static Member start(Network network, Role role) {
    // Were Akka's threads to race this one to it, SLF4J would complain on standard error.
    LoggerFactory.getILoggerFactory();
    boolean takesLeave = role != Role.OWNER;
    Config config =
        ConfigFactory.parseMap(
                Map.of(
                    "akka.cluster.roles", List.of(role.name()),
                    "akka.coordinated-shutdown.run-by-actor-system-terminate", takesLeave,
                    "akka.coordinated-shutdown.run-by-jvm-shutdown-hook", takesLeave))
            .withFallback(network.toConfig())
            .withFallback(ConfigFactory.systemProperties())
            .withFallback(ConfigFactory.parseResources(SETTINGS))
            .withFallback(ConfigFactory.defaultReferenceUnresolved())
            .resolve();
    try {
      return new Member(network, ActorSystem.create(Behaviors.empty(), SYSTEM, config));
    } catch (RuntimeException e) {
      String reason = ExceptionUtils.getRootCause(e).getMessage();
      Endpoint wanted = Endpoint.of(network.bound(), network.port());
      throw new FailureException("cannot listen on " + wanted + ": " + reason, e);
    }
  }

  /** Becomes the first member of a new cluster. */
  public void found() {
    cluster.manager().tell(Join.create(system.address()));
    awaitAdmission();
  }

  /** Joins the cluster of {@code seed}, or founds one when the seed is this very member. */
  public void join(Endpoint seed) {
    if (addressOf(seed).equals(system.address())) {
      found();
      return;
    }
    Handshake.greet(this, seed, setting("join-patience"));
    cluster.manager().tell(new JoinSeedNodes(List.of(addressOf(seed))));
    awaitAdmission();
  }

  /** For a member that comes back: if it cannot join, it tells why and waits by itself. */
  public void joinOrFound(@Nullable Endpoint seed, Consumer<String> complaints) {
    if (seed != null) {
      try {
        join(seed);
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
      Address address = addressOf(seed);
      if (!hasEnded() && members().anyMatch(member -> member.address().equals(address))) {
        return false;
      }
      Handshake.connect(seed);
      // Members that have removed each other never speak again, so a stranger has to ask.
      try (Member stranger = start(network.onPort(0), Role.OWNER)) {
        Handshake.greet(stranger, seed, SEARCH);
        return true;
      }
    } catch (IOException | FailureException e) {
      return false;
    }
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

  static Address addressOf(Endpoint endpoint) {
    return new Address("akka", SYSTEM, endpoint.numeric().host(), endpoint.port());
  }

  private static String nameOf(Address address) {
    return address.getHost().orElse("") + ":" + address.getPort().orElse(0);
  }

  private Stream<akka.cluster.Member> members() {
    return StreamSupport.stream(cluster.state().getMembers().spliterator(), false);
  }

  private void awaitAdmission() {
    Set<MemberStatus> admitted = Set.of(MemberStatus.up(), MemberStatus.weaklyUp());
    if (!Waiting.until(() -> admitted.contains(cluster.selfMember().status()), ADMISSION)) {
      throw new FailureException(
          "the cluster did not admit " + endpoint() + "; can every node connect to that address?");
    }
    Handshake.answerOn(this);
  }
}
