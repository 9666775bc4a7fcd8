package io.arenasim.cluster.node;

import akka.actor.typed.ActorSystem;
import io.arenasim.cluster.link.NetworkLink;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.wire.Message.Answer;
import io.arenasim.cluster.wire.Message.Assign;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Finished;
import io.arenasim.cluster.wire.Message.Follow;
import io.arenasim.cluster.wire.RunArchive;
import io.arenasim.cluster.wire.Transfers;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.span.Follower;
import io.arenasim.experiments.span.Frame;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Consumer;

/**
 * What a node's lanes share, and how one of them carries out an assignment.
 *
 * @param simulations hosts the simulated actors, apart from the system that faces the network
 * @param events takes a line for the node's output
 */
record JobExecutor(
    ActorSystem<?> simulations, WorkFolder work, TraceCache traces, Consumer<String> events) {

  /** Blocks until the run has ended. The answer's files stream from {@code archive}. */
  Answer carryOut(Assign assign, ActorSystem<?> network, Path archive) {
    Path folder = assign.wantsFiles() ? work.freshPath() : null;
    String client = Member.nameOf(assign.client());
    try {
      Job job = new Job(traces.experimentOf(assign.order(), network), folder);
      JobOutcome outcome = job.execute(simulations, 0);
      Summary summary = outcome.summaryOrThrow();
      if (folder != null) {
        RunArchive.pack(folder, archive);
      }
      events.accept(
          "finished a run for " + client + " in " + Quantities.formatNs(outcome.wallNs()));
      return new Finished(
          summary,
          outcome.warnings().stream().map(this::withoutPaths).toList(),
          outcome.wallNs(),
          folder == null ? null : Transfers.offer(network, archive));
    } catch (IOException | RuntimeException e) {
      Failed failed = failure(e);
      events.accept("gave up a run for " + client + ": " + failed.reason());
      return failed;
    } finally {
      if (folder != null) {
        WorkFolder.discard(folder);
      }
    }
  }

  /** Hosts part of a spanning run, and blocks until that is over. */
  void follow(Follow follow, ActorSystem<?> network) {
    String leader = Member.nameOf(follow.leader());
    try (NetworkLink link = NetworkLink.toLeader(network, follow.leader())) {
      events.accept("hosting part of a run for " + leader);
      try {
        Path unread = follow.hasTrace() ? work.freshPath() : null;
        Follower.serve(simulations, Experiment.fromRunConf(follow.runConf(), unread), link);
      } catch (RuntimeException | VirtualMachineError e) {
        Failed failed = failure(e);
        link.send(new Frame.Failed(failed.isBadInput(), failed.reason()));
        events.accept("gave up a run for " + leader + ": " + failed.reason());
      }
    }
  }

  /** Calls a trace by its bare hash, for which the launcher has the user's name. */
  private String withoutPaths(String text) {
    return text.replace(work.traces() + "/", "");
  }

  private Failed failure(Throwable cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new Failed(withoutPaths(reason), cause instanceof BadInputException);
  }
}
