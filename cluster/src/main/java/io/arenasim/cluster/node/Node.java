package io.arenasim.cluster.node;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.experiments.run.LocalSystem;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A worker: offers its lanes to a cluster, and finds its way back in after being cut off. */
public final class Node implements AutoCloseable {
  private static final Duration CHECK_INTERVAL = Duration.ofSeconds(2);

  private final int lanes;
  private final @Nullable Endpoint seed;
  private final WorkFolder work;
  private final LocalSystem simulations;
  private final JobExecutor executor;
  private volatile boolean isClosed;

  /**
   * @param seed a member of the cluster to join, or null to found one
   * @param workRoot the work folder, or null for a temporary one
   * @param events takes a line for each thing that the node's operator may want to know
   */
  public Node(
      int lanes, @Nullable Endpoint seed, @Nullable Path workRoot, Consumer<String> events) {
    this.lanes = lanes;
    this.seed = seed;
    this.work = WorkFolder.open(workRoot);
    this.simulations = LocalSystem.start();
    this.executor =
        new JobExecutor(simulations.system(), work, new TraceCache(work, events), events);
  }

  /** Serves until closed. Only the first join may fail: later, the node waits for its seed. */
  public void serve(Network network) {
    Network listening = network;
    for (boolean isFirst = true; !isClosed; isFirst = false) {
      try (Member member = Member.start(listening, Member.Role.NODE)) {
        listening = network.onPort(member.endpoint().port());
        offerLanes(member);
        if (isFirst && seed != null) {
          member.join(seed);
        } else {
          member.joinOrFound(seed, executor.events());
        }
        executor
            .events()
            .accept(
                "node %s is ready (lanes: %d; nodes in its cluster: %d)"
                    .formatted(member.endpoint(), lanes, member.nodeCount()));
        while (!isClosed && !member.hasEnded() && !isStranded(member)) {
          Waiting.pause(CHECK_INTERVAL);
        }
      }
    }
  }

  /** Safe in a shutdown hook, beside the one with which Akka leaves the cluster. */
  @Override
  public void close() {
    isClosed = true;
    simulations.close();
    work.close();
  }

  private void offerLanes(Member member) {
    for (int lane = 0; lane < lanes; lane++) {
      member.spawn(WorkerActor.create(executor), "lane-" + lane);
    }
  }

  /** After a split has healed, or the seed has restarted. A launcher's work is finished first. */
  private boolean isStranded(Member member) {
    return seed != null && !member.hasLauncher() && member.isApartFrom(seed);
  }
}
