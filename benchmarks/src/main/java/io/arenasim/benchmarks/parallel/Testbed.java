package io.arenasim.benchmarks.parallel;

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
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** This JVM and one more node, both kept for all measurements so that their code stays compiled. */
final class Testbed implements AutoCloseable {
  private final LocalSystem local = LocalSystem.start();
  private final Duration measure;
  private @Nullable Launcher launcher;

  Testbed(Duration measure) {
    this.measure = measure;
  }

  double onLanes(String words, Lanes lanes) {
    Experiment experiment = SteadyRate.endless(words);
    return callNs(watcher -> Runs.execute(local.system(), experiment, null, watcher, () -> lanes));
  }

  /** Two runs with a lane each: the time for each call of either. */
  double sideBySide(String words) {
    CompletableFuture<Double> other =
        CompletableFuture.supplyAsync(() -> onLanes(words, Lanes.of(1)));
    return 1 / (1 / onLanes(words, Lanes.of(1)) + 1 / other.join());
  }

  /** The launcher and the node, with a lane each. */
  double onTwoNodes(String words, Spreading spreading) {
    Experiment experiment = SteadyRate.endless(words);
    Launcher cluster = cluster();
    return callNs(
        watcher -> {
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
        });
  }

  @Override
  public void close() {
    if (launcher != null) {
      launcher.close();
    }
    local.close();
  }

  private double callNs(Consumer<SteadyRate> run) {
    return SteadyRate.callNs(measure.dividedBy(2), measure, run);
  }

  private Launcher cluster() {
    if (launcher == null) {
      LocalNodes node = new LocalNodes(List.of(Main.class.getName(), "node", "--lanes=1"), 1);
      launcher = Launcher.found(Network.of(null, 0, null, null, false), node, notice -> {});
    }
    return launcher;
  }
}
