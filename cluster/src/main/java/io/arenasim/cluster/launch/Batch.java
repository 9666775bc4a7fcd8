package io.arenasim.cluster.launch;

import akka.actor.typed.ActorRef;
import akka.actor.typed.Behavior;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Waiting;
import io.arenasim.cluster.wire.Message.Answer;
import io.arenasim.cluster.wire.Message.Failed;
import io.arenasim.cluster.wire.Message.Finished;
import io.arenasim.cluster.wire.Message.ToClient;
import io.arenasim.cluster.wire.Message.ToLane;
import io.arenasim.cluster.wire.RunArchive;
import io.arenasim.experiments.results.ResultFolder;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.apache.commons.io.FileUtils;

/**
 * One batch of jobs on a cluster. A lane gets its next job when it answers for the last, so that no
 * run waits behind another while some lane is idle.
 *
 * <p>Only the caller's thread changes this state, and an answer counts only if it is for its lane's
 * current assignment. So a late answer from a node that was given up cannot record a run twice.
 */
final class Batch {
  private static final long DIRECTORY_POLL_MS = 50;

  private record AssignedJob(int job, Path archive, ActorRef<ToClient> assignment) {}

  private record Arrival(ActorRef<ToLane> lane, Path archive, Answer answer) {}

  private final ClusterMembership membership;
  private final Supplier<Path> downloads;
  private final List<Job> jobs;
  private final Consumer<JobOutcome> outcomes;
  private final Backlog backlog;
  private final BlockingQueue<Arrival> arrivals = new LinkedBlockingQueue<>();
  private final Map<ActorRef<ToLane>, AssignedJob> busy = new HashMap<>();
  private final Deque<ActorRef<ToLane>> idle = new ArrayDeque<>();
  private List<ActorRef<ToLane>> lanes = List.of();
  private Set<String> nodes = Set.of();

  Batch(
      ClusterMembership membership,
      Supplier<Path> downloads,
      List<Job> jobs,
      Consumer<JobOutcome> outcomes) {
    this.membership = membership;
    this.downloads = downloads;
    this.jobs = jobs;
    this.outcomes = outcomes;
    this.backlog = new Backlog(jobs.size());
  }

  void run() {
    try {
      while (!backlog.isEmpty() || !busy.isEmpty()) {
        followDirectory();
        if (lanes.isEmpty() && !backlog.isEmpty()) {
          membership.awaitLane();
        }
        feedIdleLanes();
        Arrival arrival = arrivals.poll(DIRECTORY_POLL_MS, TimeUnit.MILLISECONDS);
        if (arrival != null) {
          onArrival(arrival);
        }
      }
    } catch (InterruptedException e) {
      throw Waiting.interrupted(e);
    } finally {
      busy.values().forEach(assigned -> assigned.assignment().tell(new Assignment.Cancel()));
    }
  }

  private void followDirectory() {
    List<ActorRef<ToLane>> listed = membership.directory().lanes();
    if (listed.equals(lanes)) {
      return;
    }
    lanes = listed;
    nodes = LaneDirectory.nodesOf(listed);
    Map<ActorRef<ToLane>, AssignedJob> lost = new HashMap<>(busy);
    listed.forEach(lost::remove);
    lost.forEach(this::onLost);
    idle.clear();
    listed.stream().filter(lane -> !busy.containsKey(lane)).forEach(idle::add);
  }

  private void feedIdleLanes() {
    for (int left = idle.size(); left > 0 && !backlog.isEmpty(); left--) {
      ActorRef<ToLane> lane = idle.remove();
      backlog
          .take(Member.nameOf(lane), nodes)
          .ifPresentOrElse(job -> assign(job, lane), () -> idle.add(lane));
    }
  }

  private void assign(int index, ActorRef<ToLane> lane) {
    Job job = jobs.get(index);
    Path archive = downloads.get();
    String name = String.valueOf(archive.getFileName());
    Behavior<ToClient> assignment =
        Assignment.create(
            lane,
            membership.orders().orderFor(job),
            job.folder() == null ? null : archive,
            answer -> arrivals.add(new Arrival(lane, archive, answer)));
    busy.put(lane, new AssignedJob(index, archive, membership.member().spawn(assignment, name)));
  }

  private void onLost(ActorRef<ToLane> lane, AssignedJob assigned) {
    busy.remove(lane);
    assigned.assignment().tell(new Assignment.Cancel());
    if (!backlog.retry(assigned.job())) {
      String reason = "tried " + Backlog.MAX_ATTEMPTS + " times, and its last node was lost";
      outcomes.accept(
          JobOutcome.failed(assigned.job(), Member.nameOf(lane), new FailureException(reason)));
    }
  }

  private void onArrival(Arrival arrival) {
    AssignedJob assigned = busy.get(arrival.lane());
    if (assigned != null && assigned.archive().equals(arrival.archive())) {
      busy.remove(arrival.lane());
      idle.add(arrival.lane());
      String node = Member.nameOf(arrival.lane());
      if (arrival.answer() instanceof Finished finished) {
        // The lane should not wait while its last run's files are written.
        feedIdleLanes();
        store(jobs.get(assigned.job()), assigned.archive(), node);
        List<String> warnings =
            finished.warnings().stream().map(membership.orders()::withPaths).toList();
        outcomes.accept(
            new JobOutcome(
                assigned.job(), node, finished.wallNs(), finished.summary(), warnings, null));
      } else if (arrival.answer() instanceof Failed failed
          && (failed.isBadInput() || !backlog.retryAfterFailure(assigned.job(), node, nodes))) {
        outcomes.accept(
            JobOutcome.failed(assigned.job(), node, membership.orders().explain(failed, node)));
      }
    }
    FileUtils.deleteQuietly(arrival.archive().toFile());
  }

  private static void store(Job job, Path archive, String node) {
    Path folder = job.folder();
    if (folder == null) {
      return;
    }
    try {
      RunArchive.unpack(archive, folder, node);
      // The node's run.conf gives the path of the node's copy of the trace, not the user's.
      Files.writeString(folder.resolve(ResultFolder.RUN_CONF), job.experiment().toRunConf());
    } catch (IOException e) {
      throw new FailureException("cannot write " + folder + ": " + e.getMessage(), e);
    }
  }
}
