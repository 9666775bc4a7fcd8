package io.arenasim.cluster.node;

import akka.actor.typed.ActorSystem;
import io.arenasim.cluster.link.NetworkLink;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.watch.Activity;
import io.arenasim.cluster.watch.Activity.TrackedRun;
import io.arenasim.cluster.wire.Message.Answer;
import io.arenasim.cluster.wire.Message.Assign;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Finished;
import io.arenasim.cluster.wire.Message.Follow;
import io.arenasim.cluster.wire.RunArchive;
import io.arenasim.cluster.wire.Transfers;
import io.arenasim.experiments.failure.Failures;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.span.Follower;
import io.arenasim.experiments.span.Frame;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.io.BadInputException;
import java.nio.file.Path;

/**
 * What a node's lanes share, and how one of them carries out an assignment. Whatever a job throws
 * becomes its answer, since a launcher waits for as long as the node is alive.
 *
 * @param simulations hosts the simulated actors, apart from the system that faces the network
 */
record JobExecutor(
    ActorSystem<?> simulations, WorkFolder work, TraceCache traces, Activity activity) {
  /** Blocks until the run has ended. The answer's files stream from {@code archive}. */
  Answer carryOut(Assign assign, ActorSystem<?> network, Path archive) {
    Path folder = assign.wantsFiles() ? work.freshPath() : null;
    TrackedRun run = activity.begin(assign.order().name(), Member.nameOf(assign.client()));
    try {
      Job job = new Job(traces.experimentOf(assign.order(), network), folder);
      JobOutcome outcome = job.execute(simulations, 0, run::advance);
      Summary summary = outcome.summaryOrThrow();
      if (folder != null) {
        RunArchive.pack(folder, archive);
      }
      Finished finished =
          new Finished(
              summary,
              outcome.warnings().stream().map(this::withoutPaths).toList(),
              outcome.wallNs(),
              folder == null ? null : Transfers.offer(network, archive));
      run.end(Activity.Outcome.FINISHED, null);
      return finished;
    } catch (Throwable thrown) {
      return giveUp(run, thrown);
    } finally {
      if (folder != null) {
        WorkFolder.discard(folder);
      }
    }
  }

  /** Hosts part of a spanning run, and blocks until that is over. */
  void follow(Follow follow, ActorSystem<?> network) {
    try (NetworkLink link = NetworkLink.toLeader(network, follow.leader())) {
      TrackedRun run = null;
      try {
        Path unread = follow.hasTrace() ? work.freshPath() : null;
        Experiment experiment = Experiment.fromRunConf(follow.runConf(), unread);
        run = activity.begin("part of " + experiment.name(), link.peerName());
        Follower.serve(simulations, experiment, link);
        run.end(Activity.Outcome.FINISHED, null);
      } catch (Throwable thrown) {
        Failed failed =
            giveUp(run == null ? activity.begin("part of a run", link.peerName()) : run, thrown);
        link.send(new Frame.Failed(failed.isBadInput(), failed.reason()));
      }
    }
  }

  private Failed giveUp(TrackedRun run, Throwable thrown) {
    RuntimeException explained = Failures.explain(thrown);
    String reason = withoutPaths(String.valueOf(explained.getMessage()));
    if (Thread.currentThread().isInterrupted() || JvmShutdown.hasBegun()) {
      run.end(Activity.Outcome.CANCELLED, null);
    } else {
      run.end(Activity.Outcome.FAILED, reason);
    }
    return new Failed(reason, explained instanceof BadInputException);
  }

  /** Leaves only the hash of a trace's path here, which the launcher turns into the user's path. */
  private String withoutPaths(String text) {
    return text.replace(work.traces() + "/", "");
  }
}
