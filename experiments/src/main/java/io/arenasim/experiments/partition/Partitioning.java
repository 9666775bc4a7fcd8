package io.arenasim.experiments.partition;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.List;

/** A run's partitions for the time being, and the lanes that there are for them. */
public final class Partitioning {
  static final int NOBODY = -1;

  private final List<Partition> partitions;
  private final int[] lanes;
  private final long untilNs;
  private final Int2IntOpenHashMap owners = new Int2IntOpenHashMap();

  /**
   * @param lanes by node
   * @param untilNs when a thread may first reach beyond its partition
   */
  public Partitioning(List<Partition> partitions, int[] lanes, long untilNs) {
    this.partitions = partitions;
    this.lanes = lanes;
    this.untilNs = untilNs;
    for (Partition partition : partitions) {
      for (int address : partition.addresses()) {
        owners.put(address, partition.number());
      }
    }
  }

  public List<Partition> partitions() {
    return partitions;
  }

  int[] lanes() {
    return lanes;
  }

  public long untilNs() {
    return untilNs;
  }

  public boolean predicts() {
    return partitions.get(0).predicts();
  }

  int ownerOf(int address) {
    return owners.getOrDefault(address, NOBODY);
  }
}
