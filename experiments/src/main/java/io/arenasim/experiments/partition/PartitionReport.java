package io.arenasim.experiments.partition;

import io.arenasim.engine.Request;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import io.arenasim.threads.ThreadActor;

/** What a partition tells the node that leads the run. Every case may cross the network. */
public sealed interface PartitionReport {
  int partition();

  /** A request for an actor outside the partition. */
  record Outbound(Turn turn, int address, Request<?> request) {}

  /** How a thread last paused. */
  record LastPause(int thread, ThreadActor.Paused paused) {}

  /**
   * The partition waits for the reply to {@code asked}.
   *
   * @param predicted earlier requests, for which it took the expected reply
   */
  record Meeting(int partition, Outbound[] predicted, Outbound asked) implements PartitionReport {}

  /**
   * The partition has run a stretch.
   *
   * @param next its first turn that is still to come
   * @param effort of this stretch
   */
  record Progress(int partition, Outbound[] predicted, Turn next, LiveChanges[] live, Effort effort)
      implements PartitionReport {}

  /**
   * The partition has run its last stretch for now, and has given up its lane.
   *
   * @param events its queue, as pairs of time and thread
   * @param last the latest turn at which it asked any actor
   */
  record Stopped(Progress progress, long[] events, Turn last, LastPause[] threads)
      implements PartitionReport {
    @Override
    public int partition() {
      return progress.partition();
    }
  }

  /** The simulation failed in the partition, which may have gone on from a wrong prediction. */
  record Aborted(int partition, String reason) implements PartitionReport {}
}
