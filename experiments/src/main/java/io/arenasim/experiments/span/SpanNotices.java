package io.arenasim.experiments.span;

import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.planning.Lanes;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Tells the user early when the nodes will not make a run faster. */
final class SpanNotices implements Lanes.Listener {
  /** A message takes about as long as this many calls on one node. */
  private static final long CALLS_PER_FRAME = 2_000;

  /** Fewer say more about starting up than about the run. */
  private static final long FEWEST_FRAMES = 400;

  private static final long PARTED_LOOK_NS = 10_000_000_000L;
  private static final long FIRST_LOOK_NS = 1_000_000_000;
  private static final long LONGEST_SILENCE_NS = 60_000_000_000L;

  private final Consumer<String> notices;
  private final LongSupplier wallNs;
  private String obstacle = "it is too short to gain from more";
  private boolean hasExplained;
  private boolean hasMoved;

  private long lookedNs;
  private long silenceNs = FIRST_LOOK_NS;
  private long callsBefore;
  private long framesBefore;

  SpanNotices(Consumer<String> notices, LongSupplier wallNs) {
    this.wallNs = wallNs;
    lookedNs = wallNs.getAsLong();
    this.notices = notices;
  }

  /** A parted run's first snapshots are close together, and no guide to its rate. */
  @Override
  public void onParted(Partitioning partitioning) {
    silenceNs = Math.max(silenceNs, PARTED_LOOK_NS);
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
    long elapsedNs = wallNs.getAsLong() - lookedNs;
    if (elapsedNs < silenceNs || frames - framesBefore < FEWEST_FRAMES) {
      return;
    }
    long newCalls = Math.max(1, calls - callsBefore);
    if ((frames - framesBefore) * CALLS_PER_FRAME > newCalls) {
      double callNs = (double) elapsedNs / (double) newCalls;
      long leftSeconds = Math.round(callNs * (double) (expectedCalls - calls) / 1e9);
      String left = expectedCalls > calls ? "; about " + roughly(leftSeconds) + " left" : "";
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

  private static String roughly(long seconds) {
    if (seconds < 120) {
      return Math.max(1, seconds) + " s";
    }
    return seconds < 7200 ? seconds / 60 + " minutes" : seconds / 3600 + " hours";
  }
}
