package io.arenasim.experiments.cluster.node;

import akka.actor.typed.ActorSystem;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.engine.input.Quantities;
import io.arenasim.experiments.cluster.net.Member;
import io.arenasim.experiments.cluster.wire.Message.Answer;
import io.arenasim.experiments.cluster.wire.Message.Assign;
import io.arenasim.experiments.cluster.wire.Message.Failed;
import io.arenasim.experiments.cluster.wire.Message.Finished;
import io.arenasim.experiments.cluster.wire.RunArchive;
import io.arenasim.experiments.cluster.wire.Transfers;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.Outcome;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.function.Consumer;

/**
 * What a node's lanes share, and how one of them carries out an assignment.
 *
 * @param simulations hosts the simulated actors, apart from the system that faces the network
 * @param events takes a line for the node's output
 */
record Workshop(
    ActorSystem<?> simulations, WorkFolder work, TraceCache traces, Consumer<String> events) {

  /** Blocks until the run has ended. The answer's files stream from {@code archive}. */
  Answer carryOut(Assign assign, ActorSystem<?> network, Path archive) {
    Path folder = assign.wantsFiles() ? work.freshPath() : null;
    String client = Member.nameOf(assign.client());
    try {
      Job job = new Job(traces.experimentOf(assign.order(), network), folder);
      Outcome outcome = job.execute(simulations, 0);
      LinkedHashMap<String, Object> summary = new LinkedHashMap<>(outcome.summaryOrThrow());
      if (folder != null) {
        RunArchive.pack(folder, archive);
      }
      events.accept(
          "finished a run for " + client + " in " + Quantities.formatNs(outcome.wallNs()));
      return new Finished(
          summary, outcome.wallNs(), folder == null ? null : Transfers.offer(network, archive));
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

  /** The failure in words, with a trace called by its bare hash, which the launcher can name. */
  Failed failure(Throwable cause) {
    String reason = String.valueOf(cause.getMessage()).lines().findFirst().orElse("");
    return new Failed(reason.replace(work.traces() + "/", ""), cause instanceof BadInputException);
  }
}
