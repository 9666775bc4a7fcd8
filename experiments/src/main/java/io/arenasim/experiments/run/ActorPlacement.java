package io.arenasim.experiments.run;

import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.planning.Lanes;
import io.arenasim.experiments.sampling.Progress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The lanes and nodes that a run may use. */
public interface ActorPlacement {
  /** One lane of this node. */
  ActorPlacement HERE = () -> Lanes.of(1);

  /** Those of the node that leads the run. */
  Lanes lanes();

  default @Nullable RemoteNodes nodes() {
    return null;
  }

  /** The name of the node on which this actor lives now; empty without a cluster. */
  default Optional<String> nodeOf(int address) {
    return Optional.empty();
  }

  /** Lets the nodes show how far the run is. */
  default void share(Progress progress) {}
}
