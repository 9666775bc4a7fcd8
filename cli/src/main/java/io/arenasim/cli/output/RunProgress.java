package io.arenasim.cli.output;

import io.arenasim.io.Quantities;
import java.io.PrintWriter;
import java.util.Locale;

/** Shows on a terminal, in place, how far a run is. */
public final class RunProgress implements AutoCloseable {
  private static final long INTERVAL_NS = 200_000_000;
  private static final String ERASE_LINE = "\033[K";

  private final PrintWriter err;
  private final boolean isTerminal;
  private long shownNs = System.nanoTime();

  public RunProgress(PrintWriter err, boolean isTerminal) {
    this.err = err;
    this.isTerminal = isTerminal;
  }

  public void show(long calls, long expectedCalls, long virtualNs) {
    if (isTerminal && System.nanoTime() - shownNs >= INTERVAL_NS) {
      shownNs = System.nanoTime();
      String share = expectedCalls > 0 ? Math.min(100, calls * 100 / expectedCalls) + "%, " : "";
      err.printf(
          Locale.ROOT,
          "%s%s%,d calls, %s simulated\r",
          ERASE_LINE,
          share,
          calls,
          Quantities.formatNs(virtualNs));
    }
  }

  @Override
  public void close() {
    if (isTerminal) {
      err.print(ERASE_LINE);
      err.flush();
    }
  }
}
