package io.arenasim.cluster.watch;

import io.arenasim.cluster.wire.Message.RunningJob;
import io.arenasim.cluster.wire.Message.SpanProgress;
import io.arenasim.experiments.sampling.Progress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A node's running jobs, and the sums over all that it has run. Safe for any thread. */
public final class Activity {
  /** How a run ended. One is cancelled when its launcher goes away, or the node stops. */
  public enum Outcome {
    FINISHED,
    FAILED,
    CANCELLED
  }

  private static final long RATE_WINDOW_NS = 1_000_000_000;

  final LongAdder calls = new LongAdder();
  final LongAdder acquisitions = new LongAdder();
  final LongAdder contended = new LongAdder();
  final LongAdder waitNs = new LongAdder();

  private final int lanes;
  private final NodeLog log;
  private final AtomicLong started = new AtomicLong();
  private final AtomicLongArray ended = new AtomicLongArray(Outcome.values().length);
  private final Map<Long, TrackedRun> running = new ConcurrentSkipListMap<>();

  public Activity(int lanes, NodeLog log) {
    this.lanes = lanes;
    this.log = log;
  }

  public int lanes() {
    return lanes;
  }

  public NodeLog log() {
    return log;
  }

  /** The caller must {@link TrackedRun#end} the run. */
  public TrackedRun begin(String name, String launcher) {
    TrackedRun run = new TrackedRun(started.incrementAndGet(), name, launcher);
    running.put(run.id, run);
    log.runStarted(run.id, run.describe());
    return run;
  }

  void onSpanProgress(SpanProgress news) {
    running.values().stream()
        .filter(run -> run.launcher.equals(news.launcher()))
        .forEach(run -> run.advance(news.progress(), news.isCounted()));
  }

  List<RunningJob> jobs() {
    return running.values().stream().map(TrackedRun::describe).toList();
  }

  long started() {
    return started.get();
  }

  long ended(Outcome outcome) {
    return ended.get(outcome.ordinal());
  }

  long sumOverRunning(ToLongFunction<Progress> figure) {
    return running.values().stream().map(TrackedRun::counted).mapToLong(figure).sum();
  }

  double callsPerSecond() {
    return running.values().stream().mapToDouble(TrackedRun::callsPerSecond).sum();
  }

  /** One run on this node, or this node's part of a run across several. */
  public final class TrackedRun {
    private final long id;
    private final String name;
    private final String launcher;
    private final long startNs = System.nanoTime();
    private Progress shown = Progress.NONE;
    private Progress counted = Progress.NONE;
    private long windowStartNs = startNs;
    private long windowStartCalls;
    private double callsPerSecond;

    private TrackedRun(long id, String name, String launcher) {
      this.id = id;
      this.name = name;
      this.launcher = launcher;
    }

    public void advance(Progress progress) {
      advance(progress, true);
    }

    /** Takes the run off the list and logs it; {@code reason} says why it failed. */
    public void end(Outcome outcome, @Nullable String reason) {
      running.remove(id);
      ended.incrementAndGet(outcome.ordinal());
      log.runEnded(id, describe(), outcome, reason);
    }

    private synchronized void advance(Progress now, boolean isCounted) {
      shown = now;
      // A run that starts again makes the same calls again, and counters must never fall.
      if (!isCounted || now.virtualNs() < counted.virtualNs()) {
        return;
      }
      calls.add(now.calls() - counted.calls());
      acquisitions.add(now.acquisitions() - counted.acquisitions());
      contended.add(now.contended() - counted.contended());
      waitNs.add(now.waitNs() - counted.waitNs());
      counted = now;
      long windowNs = Math.max(1, System.nanoTime() - windowStartNs);
      if (windowNs >= RATE_WINDOW_NS || windowStartNs == startNs) {
        callsPerSecond = 1e9 * (now.calls() - windowStartCalls) / windowNs;
      }
      if (windowNs >= RATE_WINDOW_NS) {
        windowStartNs += windowNs;
        windowStartCalls = now.calls();
      }
    }

    private synchronized RunningJob describe() {
      return new RunningJob(name, launcher, System.nanoTime() - startNs, shown);
    }

    private synchronized Progress counted() {
      return counted;
    }

    private synchronized double callsPerSecond() {
      return callsPerSecond;
    }
  }
}
