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
 * @param warmUpNs about how much of the host's time a run spends on one lane first
 */
public record Lanes(
    int count, long meetingNs, long stretchNs, long warmUpNs, List<Listener> listeners) {
  private static final long MEETING_NS = 200_000;
  private static final long STRETCH_NS = 200_000;

  /**
   * Until the JIT compiler is done, lanes slow each other down: they take its core, and all count
   * in the same profile.
   */
  private static final long WARM_UP_NS = 600_000_000;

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
    return new Lanes(count, MEETING_NS, STRETCH_NS, 0, List.of());
  }

  /** For a JVM that has just started. */
  public Lanes afterWarmUp() {
    return new Lanes(count, meetingNs, stretchNs, WARM_UP_NS, listeners);
  }

  public Lanes heardBy(Listener listener) {
    List<Listener> all = Stream.concat(listeners.stream(), Stream.of(listener)).toList();
    return new Lanes(count, meetingNs, stretchNs, warmUpNs, all);
  }

  public void tell(Consumer<Listener> news) {
    listeners.forEach(news);
  }
}
