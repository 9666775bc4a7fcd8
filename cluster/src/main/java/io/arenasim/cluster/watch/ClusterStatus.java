package io.arenasim.cluster.watch;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.wire.Message.GetStatus;
import io.arenasim.cluster.wire.Message.MemberReport;
import io.arenasim.cluster.wire.Message.Peer;
import io.arenasim.cluster.wire.Message.RunningJob;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sweep.Build;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** A cluster at one moment: what {@code arenasim status --json} prints. */
public record ClusterStatus(long format, List<NodeStatus> nodes, List<String> launchers) {
  /**
   * @param state {@code joining}, {@code up}, {@code leaving} or {@code unreachable}
   * @param lanes zero for a node that did not answer
   */
  public record NodeStatus(
      String address, String version, int lanes, String state, List<JobStatus> jobs) {}

  /**
   * @param expectedCalls null, like {@code progress}, for a trace, whose length is not known ahead
   * @param progress from 0 to 1
   */
  public record JobStatus(
      String name,
      String launcher,
      long calls,
      @Nullable Long expectedCalls,
      @Nullable Double progress,
      long virtualNs,
      long wallNs,
      int arenas,
      long contended,
      long waitNs) {
    private static JobStatus of(RunningJob job) {
      Progress now = job.progress();
      boolean isKnown = now.expectedCalls() > 0;
      return new JobStatus(
          job.name(),
          job.launcher(),
          now.calls(),
          isKnown ? now.expectedCalls() : null,
          isKnown ? Math.min(1, Math.floor(1e4 * now.calls() / now.expectedCalls()) / 1e4) : null,
          now.virtualNs(),
          job.wallNs(),
          now.arenas(),
          now.contended(),
          now.waitNs());
    }
  }

  private static final long FORMAT = 1;
  private static final Duration ANSWER_PATIENCE = Duration.ofSeconds(8);

  /** Asks {@code seed} who the members are, and then each node. It does not join the cluster. */
  public static ClusterStatus ask(Network network, Endpoint seed, Patience patience) {
    try (Member asker = Member.start(network, Member.Role.OWNER)) {
      List<Peer> members = Waiting.result(reportOf(asker, asker.greet(seed, patience))).members();
      List<CompletableFuture<NodeStatus>> asked =
          members.stream().filter(Peer::isNode).map(node -> statusOf(asker, node)).toList();
      return new ClusterStatus(
          FORMAT,
          asked.stream().map(CompletableFuture::join).toList(),
          members.stream().filter(member -> !member.isNode()).map(Peer::address).toList());
    } catch (IOException e) {
      throw new FailureException(seed + " did not say who its cluster's members are", e);
    }
  }

  private static CompletableFuture<NodeStatus> statusOf(Member asker, Peer node) {
    // A member is admitted only with the version of the others, which the handshake has checked.
    NodeStatus silent =
        new NodeStatus(node.address(), Build.version(), 0, Member.UNREACHABLE, List.of());
    if (node.state().equals(Member.UNREACHABLE)) {
      return CompletableFuture.completedFuture(silent);
    }
    return reportOf(asker, Endpoint.parse(node.address()))
        .thenApply(
            report ->
                new NodeStatus(
                    node.address(),
                    Build.version(),
                    report.lanes(),
                    node.state(),
                    report.jobs().stream().map(JobStatus::of).toList()))
        .exceptionally(noAnswer -> silent)
        .toCompletableFuture();
  }

  private static CompletionStage<MemberReport> reportOf(Member asker, Endpoint member) {
    return asker.ask(member, StatusActor.NAME, GetStatus::new, ANSWER_PATIENCE);
  }
}
