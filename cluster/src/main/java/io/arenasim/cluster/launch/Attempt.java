package io.arenasim.cluster.launch;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.run.ActorPlacement;
import java.io.IOException;

/** One try at a run, from scratch: after a lost node there is another. */
@FunctionalInterface
public interface Attempt {
  RunResult runIn(ActorPlacement placement) throws IOException;
}
