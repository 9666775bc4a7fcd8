package io.arenasim.experiments.span;

import io.arenasim.experiments.planning.Lanes;
import io.arenasim.io.Quantities;
import java.util.Locale;
import java.util.function.Consumer;

/** Tells the user early when the nodes will not make a run faster. */
final class SpanNotices implements Lanes.Listener {
  /** A message takes about as long as this many calls on one node. */
  private static final long CALLS_PER_FRAME = 2_000;

  private static final long FIRST_LOOK_NS = 1_000_000_000;
  private static final long LONGEST_SILENCE_NS = 60_000_000_000L;

  private final Consumer<String> notices;
  private String obstacle = "it is too short to gain from more";
  private boolean hasExplained;
  private boolean hasMoved;

  private long lookedNs = System.nanoTime();
  private long silenceNs = FIRST_LOOK_NS;
  private long callsBefore;
  private long framesBefore;

  SpanNotices(Consumer<String> notices) {
    this.notices = notices;
  }

  @Override
  public void onKeptOnNode(String latest, boolean isSettled) {
    obstacle = latest;
    if (isSettled) {
      explainStaying();
    }
  }

  /** At most once, and not after a move. */
  void explainStaying() {
    if (!hasExplained && !hasMoved) {
      hasExplained = true;
      notices.accept("this run stays on one node, as " + obstacle);
    }
  }

  void onMoved(int partitions) {
    if (hasExplained && !hasMoved) {
      notices.accept("the run has parted after all: " + partitions + " partitions share the nodes");
    }
    hasMoved = true;
  }

  /** Says now and then how long a run that waits for the network will take. */
  void onProgress(long calls, long expectedCalls, long frames) {
    long elapsedNs = System.nanoTime() - lookedNs;
    if (elapsedNs < silenceNs) {
      return;
    }
    long newCalls = Math.max(1, calls - callsBefore);
    if ((frames - framesBefore) * CALLS_PER_FRAME > newCalls) {
      double callNs = (double) elapsedNs / (double) newCalls;
      String left =
          expectedCalls > calls
              ? "; about "
                  + Quantities.formatNs((long) (callNs * (double) (expectedCalls - calls)))
                  + " left"
              : "";
      notices.accept(
          String.format(
              Locale.ROOT,
              "warning: with --placement spread this run waits for the network, and makes %,.0f"
                  + " calls a second%s",
              1e9 / callNs,
              left));
      silenceNs = Math.min(LONGEST_SILENCE_NS, silenceNs * 8);
    }
    lookedNs += elapsedNs;
    callsBefore = calls;
    framesBefore = frames;
  }
}
