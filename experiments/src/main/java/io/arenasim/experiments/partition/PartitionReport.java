package io.arenasim.experiments.partition;

import io.arenasim.engine.Request;
import io.arenasim.engine.time.LiveChanges;
import io.arenasim.engine.time.Turn;
import io.arenasim.threads.ThreadActor;

/** What a partition tells the node that leads the run. Every case may cross the network. */
public sealed interface PartitionReport {
  int partition();

  /** A request to a shared actor, for which the partition took the expected reply. */
  record Predicted(Turn turn, int address, Request<?> request) {}

  /** How a thread last paused. */
  record LastPause(int thread, ThreadActor.Paused paused) {}

  /**
   * The partition has run a stretch.
   *
   * @param next its first turn that is still to come
   * @param effort of this stretch
   */
  record Progress(
      int partition, Predicted[] predicted, Turn next, LiveChanges[] live, Effort effort)
      implements PartitionReport {}

  /**
   * The partition has taken its turn at a meeting, and has let go of the shared actors.
   *
   * @param wakes of other partitions' threads, as pairs of time and thread
   * @param hasExchangeWoken a thread that it woke may have been handed anything, or be about to
   *     exit
   */
  record Met(Stopped stopped, long[] wakes, boolean hasExchangeWoken) implements PartitionReport {
    @Override
    public int partition() {
      return stopped.partition();
    }
  }

  /**
   * The partition has run its last stretch for now, and gives up its lane.
   *
   * @param events its queue, as pairs of time and thread
   * @param last the latest turn at which it asked any actor
   * @param awaitsMeeting whether its first event needs one
   */
  record Stopped(
      Progress progress, long[] events, Turn last, boolean awaitsMeeting, LastPause[] threads)
      implements PartitionReport {
    @Override
    public int partition() {
      return progress.partition();
    }
  }

  /**
   * The partition needed an actor out of its reach, or failed, perhaps after a wrong prediction.
   */
  record Aborted(int partition, Turn last, String reason) implements PartitionReport {}
}
