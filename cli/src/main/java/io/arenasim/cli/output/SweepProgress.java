package io.arenasim.cli.output;

import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.experiments.sweep.Sweep.Tally;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/** Says how far a sweep is and how long the rest will take: in the status line, else by lines. */
public final class SweepProgress implements Consumer<Tally>, AutoCloseable {
  private static final long LOG_INTERVAL_NS = 2_000_000_000L;

  private final PrintWriter err;
  private final boolean isTerminal;
  private final LongSupplier clockNs;
  private final Thread onSignal = new Thread(this::sayStopped);
  private long startNs;
  private long shownNs;

  public SweepProgress(PrintWriter err, boolean isTerminal, LongSupplier clockNs) {
    this.err = err;
    this.isTerminal = isTerminal;
    this.clockNs = clockNs;
    Runtime.getRuntime().addShutdownHook(onSignal);
  }

  @Override
  public void accept(Tally tally) {
    long nowNs = clockNs.getAsLong();
    if (tally.ended() == 0) {
      startNs = nowNs;
      if (tally.resumed() > 0) {
        err.println("arenasim: resuming; " + tally.resumed() + " runs are done already");
      }
    }
    if (isTerminal) {
      Terminal.status().show(describe(tally, nowNs - startNs));
    } else if (tally.ended() <= 1 || nowNs - shownNs >= LOG_INTERVAL_NS) {
      shownNs = nowNs;
      err.println(describe(tally, nowNs - startNs));
    }
  }

  @Override
  public void close() {
    if (!JvmShutdown.hasBegun()) {
      Runtime.getRuntime().removeShutdownHook(onSignal);
    }
  }

  private void sayStopped() {
    err.println("arenasim: stopped; the same command resumes the sweep");
  }

  private static String describe(Tally tally, long elapsedNs) {
    int done = tally.resumed() + tally.ended();
    String line = done + "/" + tally.total() + " runs";
    if (!tally.failures().isEmpty()) {
      line += ", " + tally.failures().size() + " failed";
    }
    if (tally.ended() > 0 && done < tally.total()) {
      Duration left =
          Duration.ofNanos(elapsedNs / tally.ended()).multipliedBy(tally.total() - done);
      line += ", about " + roughly(left) + " left";
    }
    return line;
  }

  private static String roughly(Duration time) {
    if (time.toHours() > 0) {
      return time.toHours() + " h " + time.toMinutesPart() + " min";
    }
    return time.toMinutes() > 1 ? time.toMinutes() + " min" : time.toSeconds() + 1 + " s";
  }
}
