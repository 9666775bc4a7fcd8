package io.arenasim.experiments.planning;

import io.arenasim.experiments.partition.Partitioning;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * The Java threads that may run one simulation at a time on one node.
 *
 * @param meetingNs what a meeting between partitions is taken to cost the host; at zero, a run
 *     parts whenever it can
 * @param stretchNs about how much of the host's time passes between a partition's reports
 */
public record Lanes(int count, long meetingNs, long stretchNs, List<Listener> listeners) {
  private static final long MEETING_NS = 200_000;
  private static final long STRETCH_NS = 200_000;

  /** Hears how a run uses its lanes. */
  public interface Listener {
    default void onParted(Partitioning partitioning) {}

    /** The run cannot part now, for one of the {@link Obstacles}. */
    default void onKeptOnLane(String obstacle) {}

    /**
     * The run cannot move to other nodes now.
     *
     * @param isSettled false while its threads may still be finding their arenas
     */
    default void onKeptOnNode(String obstacle, boolean isSettled) {}

    default void onRerun(String reason) {}
  }

  public static Lanes of(int count) {
    return new Lanes(count, MEETING_NS, STRETCH_NS, List.of());
  }

  public Lanes heardBy(Listener listener) {
    List<Listener> all = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    return new Lanes(count, meetingNs, stretchNs, all);
  }

  public void tell(Consumer<Listener> news) {
    listeners.forEach(news);
  }
}
