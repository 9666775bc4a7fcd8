package io.arenasim.cli.options;

import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.planning.Lanes;
import java.util.Optional;

/** Finds out why a run made no use of the lanes that it was given. */
final class LaneUse implements Lanes.Listener {
  private String obstacle = "it is too short to gain from more";
  private boolean hasParted;

  @Override
  public void onParted(Partitioning partitioning) {
    hasParted = true;
  }

  @Override
  public void onKeptOnLane(String latest) {
    obstacle = latest;
  }

  /** A line for the user; none if the run did use them. */
  Optional<String> whyOneLane() {
    return hasParted ? Optional.empty() : Optional.of("this run used one lane, as " + obstacle);
  }
}
