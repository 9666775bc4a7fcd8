package io.arenasim.experiments.run;

import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.planning.Lanes;
import java.util.ArrayList;
import java.util.List;

/** Notes how a run used its lanes. */
public final class LaneLog implements Lanes.Listener {
  public final List<Integer> partitions = new ArrayList<>();
  public final List<String> obstacles = new ArrayList<>();
  public final List<String> reruns = new ArrayList<>();

  /** Lanes on which a run parts at every chance, and its partitions report very often. */
  public Lanes eager(int count) {
    return new Lanes(count, 0, 20_000, 0, List.of(this));
  }

  @Override
  public void onParted(Partitioning partitioning) {
    partitions.add(partitioning.partitions().size());
  }

  @Override
  public void onKeptOnLane(String obstacle) {
    obstacles.add(obstacle);
  }

  @Override
  public void onRerun(String reason) {
    reruns.add(reason);
  }
}
