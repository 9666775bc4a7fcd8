package io.arenasim.experiments.cluster;

import io.arenasim.experiments.run.RunResult;
import io.arenasim.experiments.run.Venue;
import java.io.IOException;

/** One try at a run, from scratch: after a lost node there is another. */
@FunctionalInterface
public interface Attempt {
  RunResult runIn(Venue venue) throws IOException;
}
