package io.arenasim.cluster.launch;

import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.net.Network;
import io.arenasim.cluster.net.Patience;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.JobOutcome;
import io.arenasim.experiments.sweep.Runner;
import io.arenasim.io.ExitCleanup;
import io.arenasim.io.FailureException;
import io.arenasim.io.ScratchFolder;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gives a command's work to the nodes of a cluster. */
public final class Launcher implements Runner {
  private final ClusterMembership membership;
  private final @Nullable LocalNodes localNodes;
  private final Consumer<String> notices;
  private final ScratchFolder scratch;
  private final ExitCleanup cleanup;
  private long downloads;

  private Launcher(
      ClusterMembership membership, @Nullable LocalNodes localNodes, Consumer<String> notices) {
    this.membership = membership;
    this.localNodes = localNodes;
    this.notices = notices;
    try {
      this.scratch = ScratchFolder.create();
    } catch (IOException e) {
      membership.close();
      throw new FailureException(String.valueOf(e.getMessage()), e);
    }
    cleanup = ExitCleanup.of(this::cleanUp);
  }

  /**
   * Joins the cluster of {@code seed}.
   *
   * @param notices takes a line, from any thread, when a node comes or goes
   */
  public static Launcher join(
      Network network, Endpoint seed, Patience patience, Consumer<String> notices) {
    ClusterMembership membership = new ClusterMembership(network, Member.Role.LAUNCHER, notices);
    return new Launcher(membership, null, notices).prepare(() -> membership.join(seed, patience));
  }

  /** Founds a cluster of {@code nodes}, which end with this launcher. */
  public static Launcher found(Network network, LocalNodes nodes, Consumer<String> notices) {
    ClusterMembership membership = new ClusterMembership(network, Member.Role.OWNER, notices);
    Launcher launcher = new Launcher(membership, nodes, notices);
    return launcher.prepare(
        () -> {
          membership.member().found();
          nodes.start(
              membership.member().endpoint(), launcher.scratch.path(), membership.directory());
        });
  }

  @Override
  public void run(List<Job> jobs, Consumer<JobOutcome> outcomes) {
    new Batch(membership, this::freshDownload, jobs, outcomes).run();
  }

  /**
   * Runs one experiment on this launcher, which leads, and on the nodes that it can use.
   *
   * @param lanes the launcher's own
   * @param folder where {@code attempt} writes; it gains the placement
   */
  public PlacedRun span(
      Experiment experiment,
      Lanes lanes,
      Spreading spreading,
      @Nullable Path folder,
      Attempt attempt)
      throws IOException {
    PlacedRun placed =
        new SpanningRun(membership, experiment, lanes, spreading, notices).run(attempt);
    if (folder != null) {
      placed.addTo(folder);
    }
    return placed;
  }

  @Override
  public int lanes() {
    return membership.directory().lanes().size();
  }

  @Override
  public void close() {
    cleanup.close();
    membership.close();
  }

  private Path freshDownload() {
    return scratch.resolve("run-" + ++downloads);
  }

  private Launcher prepare(Runnable enter) {
    try {
      enter.run();
      membership.awaitLane();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void cleanUp() {
    membership.directory().stopNotices();
    if (localNodes != null) {
      localNodes.close();
    }
    scratch.close();
  }
}
