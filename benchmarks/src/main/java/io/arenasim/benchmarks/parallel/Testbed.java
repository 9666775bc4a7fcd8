package io.arenasim.benchmarks.parallel;

import io.arenasim.benchmarks.parallel.Comparison.Side;
import io.arenasim.cli.Main;
import io.arenasim.cluster.launch.Launcher;
import io.arenasim.cluster.launch.LocalNodes;
import io.arenasim.cluster.net.Network;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.span.Spreading;
import io.arenasim.experiments.spec.Experiment;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** This JVM and one more node, both kept for all measurements so that their code stays compiled. */
final class Testbed implements AutoCloseable {
  private final LocalSystem local = LocalSystem.start();
  private @Nullable Launcher launcher;

  Side onLanes(String words, Lanes lanes) {
    return () -> List.of(start(words, lanes));
  }

  /** Two runs with a lane each. */
  Side sideBySide(String words) {
    return () -> List.of(start(words, Lanes.of(1)), start(words, Lanes.of(1)));
  }

  /** The launcher and the node, with a lane each. */
  Side onTwoNodes(String words, Spreading spreading) {
    Experiment experiment = EndlessRun.experiment(words);
    Launcher cluster = cluster();
    return () -> List.of(new EndlessRun(watcher -> span(cluster, experiment, spreading, watcher)));
  }

  @Override
  public void close() {
    if (launcher != null) {
      launcher.close();
    }
    local.close();
  }

  private EndlessRun start(String words, Lanes lanes) {
    Experiment experiment = EndlessRun.experiment(words);
    return new EndlessRun(
        watcher -> Runs.execute(local.system(), experiment, null, watcher, () -> lanes));
  }

  private void span(
      Launcher cluster, Experiment experiment, Spreading spreading, EndlessRun watcher) {
    try {
      cluster.span(
          experiment,
          Lanes.of(1).heardBy(watcher),
          spreading,
          null,
          placement -> Runs.execute(local.system(), experiment, null, watcher, placement));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private Launcher cluster() {
    if (launcher == null) {
      LocalNodes node = new LocalNodes(List.of(Main.class.getName(), "node", "--lanes=1"), 1);
      launcher = Launcher.found(Network.of(null, 0, null, null, false), node, notice -> {});
    }
    return launcher;
  }
}
