package io.arenasim.cluster.node;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Member.Role;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.watch.Activity;
import io.arenasim.cluster.watch.MembershipLog;
import io.arenasim.cluster.watch.NodeLog;
import io.arenasim.cluster.watch.StatusActor;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.sweep.JvmShutdown;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import org.jspecify.annotations.Nullable;

/** A worker: offers its lanes to a cluster, and joins again after it has been cut off. */
public final class Node implements AutoCloseable {
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

  private final Activity activity;
  private final @Nullable Endpoint seed;
  private final WorkFolder work;
  private final LocalSystem simulations;
  private final JobExecutor executor;
  private final AtomicBoolean isClosed = new AtomicBoolean();
  private volatile @Nullable Member ready;

  /**
   * @param seed a member of the cluster to join, or null to found one
   * @param workRoot the work folder, or null for a temporary one
   */
  public Node(Activity activity, @Nullable Endpoint seed, @Nullable Path workRoot) {
    this.activity = activity;
    this.seed = seed;
    this.work = WorkFolder.open(workRoot);
    this.simulations = LocalSystem.start();
    this.executor =
        new JobExecutor(simulations.system(), work, new TraceCache(work, activity.log()), activity);
  }

  /**
   * Serves until closed. Only the first join may fail, once {@code patience} is spent: later, a
   * node that cannot reach its seed carries on alone until it can.
   */
  public void serve(Network network, Patience patience) {
    NodeLog log = activity.log();
    Network listening = network;
    for (boolean isFirst = true; isServing(); isFirst = false) {
      try (Member member =
          isFirst
              ? Member.start(listening, Role.NODE)
              : Member.restart(listening, Role.NODE, log::waits)) {
        listening = network.onPort(member.endpoint().port());
        startActors(member);
        if (isFirst && seed != null) {
          member.join(seed, patience);
        } else {
          member.joinOrFound(seed, log::waits);
        }
        ready = member;
        log.isReady(member.endpoint(), activity.lanes(), member.nodeCount());
        while (isServing() && !member.hasEnded() && !isStranded(member)) {
          Waiting.pause(CHECK_INTERVAL);
        }
        ready = null;
        if (isServing()) {
          log.rejoins();
        }
      }
    }
  }

  /** This node's member, while it is in a cluster and takes work. */
  public Optional<Member> admitted() {
    return Optional.ofNullable(ready).filter(member -> isServing() && member.isAdmitted());
  }

  /** Safe while the JVM shuts down, when Akka leaves the cluster on a thread of its own. */
  @Override
  public void close() {
    if (!isClosed.getAndSet(true) && JvmShutdown.hasBegun()) {
      activity.log().stops();
    }
    simulations.close();
    work.close();
  }

  private boolean isServing() {
    return !isClosed.get() && !JvmShutdown.hasBegun();
  }

  private void startActors(Member member) {
    StatusActor.startOn(member, activity);
    MembershipLog.startOn(member, activity.log());
    for (int lane = 0; lane < activity.lanes(); lane++) {
      member.spawn(WorkerActor.create(executor), "lane-" + lane);
    }
  }

  /**
   * Whether the seed is in another cluster, as after its restart or a network split. A node stays
   * where it is while a launcher uses it.
   */
  private boolean isStranded(Member member) {
    return seed != null && !member.hasLauncher() && member.isApartFrom(seed);
  }
}
