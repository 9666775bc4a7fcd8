package io.arenasim.experiments.run;

import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.planning.Lanes;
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
}
