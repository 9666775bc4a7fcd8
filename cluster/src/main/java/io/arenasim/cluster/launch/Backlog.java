package io.arenasim.cluster.launch;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.Map;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/** The jobs of a batch that wait for a lane, and how often each has been tried. */
final class Backlog {
  /** Enough to outlast a few lost nodes; few enough that a run which crashes nodes leaves some. */
  static final int MAX_ATTEMPTS = 4;

  private final Deque<Integer> waiting = new ArrayDeque<>();
  private final int[] attempts;
  private final Map<Integer, Set<String>> failedOn = new HashMap<>();

  Backlog(int jobs) {
    attempts = new int[jobs];
    IntStream.range(0, jobs).forEach(waiting::add);
  }

  boolean isEmpty() {
    return waiting.isEmpty();
  }

  /**
   * The next job for {@code node}. One that failed there is kept for a node that has not tried it.
   */
  OptionalInt take(String node, Set<String> nodes) {
    for (Iterator<Integer> jobs = waiting.iterator(); jobs.hasNext(); ) {
      int job = jobs.next();
      Set<String> tried = failedOn.getOrDefault(job, Set.of());
      if (!tried.contains(node) || tried.containsAll(nodes)) {
        jobs.remove();
        attempts[job]++;
        return OptionalInt.of(job);
      }
    }
    return OptionalInt.empty();
  }

  /** Puts back a job whose node was lost, unless it has had all its attempts. */
  boolean retry(int job) {
    if (attempts[job] >= MAX_ATTEMPTS) {
      return false;
    }
    waiting.addFirst(job);
    return true;
  }

  /**
   * Puts back a job that failed on {@code node}, unless it has now failed on all, and twice there.
   */
  boolean retryAfterFailure(int job, String node, Set<String> nodes) {
    Set<String> tried = failedOn.computeIfAbsent(job, key -> new HashSet<>());
    boolean isFirstThere = tried.add(node);
    // The failure may have been a broken transfer, so even the only node tries a second time.
    return (isFirstThere || !tried.containsAll(nodes)) && retry(job);
  }
}
