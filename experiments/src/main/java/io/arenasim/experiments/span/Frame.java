package io.arenasim.experiments.span;

import io.arenasim.engine.Addressed;
import io.arenasim.engine.Request;
import io.arenasim.engine.Waking;
import io.arenasim.experiments.partition.Partition;
import io.arenasim.experiments.partition.PartitionActor;
import io.arenasim.experiments.partition.PartitionReport;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What crosses a link. While a run is joined or paused, one node works at a time and requests nest:
 * either end may ask while it owes a reply. While it is parted, all nodes work at once.
 */
public sealed interface Frame {
  /** The leader's first frame, and again for each rerun. */
  record Begin(boolean keepsJournal) implements Frame {}

  /** The follower is to simulate what comes before this pause, and keep these actors. */
  record Adopt(long pauseNs, int[] addresses) implements Frame {}

  record Ask(int address, Request<?> request) implements Frame {}

  record AskEach(List<Addressed> requests) implements Frame {}

  /**
   * @param events those of a {@link Waking} reply
   */
  record Reply(Object value, long @Nullable [] events) implements Frame {
    static Reply of(Object answer) {
      return answer instanceof Waking waking
          ? new Reply(waking.reply(), waking.events())
          : new Reply(answer, null);
    }

    Object answer() {
      return events == null ? value : new Waking(value, events);
    }
  }

  record Replies(List<Object> values) implements Frame {}

  /**
   * The follower is to run these partitions, in place of any earlier ones.
   *
   * @param parting counts such frames, so that late messages about earlier partitions are known
   * @param lanes how many of them may run at a time
   */
  record Open(long parting, int lanes, Partition[] partitions) implements Frame {}

  record Go(long parting, PartitionActor.Order order) implements Frame {}

  record Reported(long parting, PartitionReport report) implements Frame {}

  /** A partition that is at its meeting asks a shared actor. Only one is at a time. */
  record AskShared(long parting, int address, Request<?> request) implements Frame {}

  record SharedReply(long parting, Reply reply) implements Frame {}

  /** Takes the place of a reply or a report. */
  record Failed(boolean isBadInput, String message) implements Frame {}

  /** The run is over, one way or the other. */
  record End() implements Frame {}
}
