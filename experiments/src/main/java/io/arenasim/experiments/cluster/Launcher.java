package io.arenasim.experiments.cluster;

import io.arenasim.engine.FailureException;
import io.arenasim.experiments.cluster.net.Endpoint;
import io.arenasim.experiments.cluster.net.Member;
import io.arenasim.experiments.cluster.net.Network;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.experiments.sweep.Job;
import io.arenasim.experiments.sweep.Outcome;
import io.arenasim.experiments.sweep.Runner;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** A command's seat in a cluster, from which it gives work to the nodes. */
public final class Launcher implements Runner {
  private final Member member;
  private final @Nullable LocalNodes localNodes;
  private final Consumer<String> notices;
  private final Roster roster;
  private final Orders orders;
  private final Path scratch;
  private final Thread onExit = new Thread(this::cleanUp, "launcher-exit");
  private long names;

  private Launcher(Member member, @Nullable LocalNodes localNodes, Consumer<String> notices) {
    this.member = member;
    this.localNodes = localNodes;
    this.notices = notices;
    this.roster = new Roster(member, notices);
    this.orders = new Orders(member);
    try {
      this.scratch = Files.createTempDirectory("arenasim-");
    } catch (IOException e) {
      member.close();
      throw new FailureException("cannot make a temporary folder: " + e.getMessage(), e);
    }
    Runtime.getRuntime().addShutdownHook(onExit);
  }

  /**
   * Joins the cluster of {@code seed}.
   *
   * @param notices takes a line, from any thread, when a node comes or goes
   */
  public static Launcher join(Network network, Endpoint seed, Consumer<String> notices) {
    Launcher launcher = new Launcher(Member.start(network, Member.Role.LAUNCHER), null, notices);
    return launcher.prepare(() -> launcher.member.join(seed));
  }

  /** Founds a cluster of {@code nodes}, which end with this launcher. */
  public static Launcher found(Network network, LocalNodes nodes, Consumer<String> notices) {
    Launcher launcher = new Launcher(Member.start(network, Member.Role.OWNER), nodes, notices);
    return launcher.prepare(
        () -> {
          launcher.member.found();
          nodes.start(launcher.member.endpoint(), launcher.scratch, launcher.roster);
        });
  }

  @Override
  public void run(List<Job> jobs, Consumer<Outcome> outcomes) {
    new Batch(this, jobs, outcomes).run();
  }

  /**
   * Runs one experiment with its actors spread over this launcher, which leads, and every node.
   *
   * @param folder where {@code attempt} writes; it gains the placement
   */
  public PlacedRun span(Experiment experiment, @Nullable Path folder, Attempt attempt)
      throws IOException {
    PlacedRun placed = new SpanningRun(this, experiment, notices).run(attempt);
    if (folder != null) {
      placed.addTo(folder);
    }
    return placed;
  }

  @Override
  public int lanes() {
    return roster.lanes().size();
  }

  @Override
  public void close() {
    cleanUp();
    member.close();
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // The hook has begun, and finds nothing left to do.
    }
  }

  Member member() {
    return member;
  }

  Roster roster() {
    return roster;
  }

  Orders orders() {
    return orders;
  }

  Path downloads() {
    return scratch;
  }

  /** A name for an actor or a file that no other has had. */
  String freshName(String kind) {
    return kind + "-" + ++names;
  }

  private Launcher prepare(Runnable enter) {
    try {
      enter.run();
      roster.awaitLane();
      return this;
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private void cleanUp() {
    roster.fallSilent();
    if (localNodes != null) {
      localNodes.close();
    }
    FileUtils.deleteQuietly(scratch.toFile());
  }
}
