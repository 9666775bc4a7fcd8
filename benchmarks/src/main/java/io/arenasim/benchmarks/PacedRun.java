package io.arenasim.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.io.FailureException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A run that goes on only while it is let, timed by the progress that it shows on a terminal. */
final class PacedRun implements AutoCloseable {
  private static final Pattern CALLS = Pattern.compile("([\\d,]+) calls");
  private static final Duration POLL = Duration.ofMillis(100);

  private final Process process;

  /** How long it had run when it was last stopped, and when it was let go on. */
  private long ranNs;

  private long sinceNs = System.nanoTime();
  private boolean isRunning = true;

  private long calls;
  private long callsAtNs;
  private boolean isTiming;
  private long fromCalls = -1;
  private long fromNs;

  /** Starts it, and stops it once it has had this long, or these calls, for its JIT compiler. */
  PacedRun(ProcessBuilder command, Duration settle, long settleCalls) {
    command.environment().merge("JAVA_OPTS", "-Darenasim.terminal=true", (a, b) -> a + " " + b);
    try {
      process = command.redirectOutput(ProcessBuilder.Redirect.DISCARD).start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    Thread reader = new Thread(() -> process.errorReader(UTF_8).lines().forEach(this::onProgress));
    reader.setDaemon(true);
    reader.start();
    while (System.nanoTime() - sinceNs < settle.toNanos() && calls() < settleCalls) {
      letRun(POLL);
    }
    stop();
  }

  void runFor(Duration time) {
    signal("-CONT");
    synchronized (this) {
      sinceNs = System.nanoTime();
      isRunning = true;
      isTiming = true;
    }
    letRun(time);
    stop();
  }

  /** Over all the time for which it was let go on. */
  synchronized double callNs() {
    if (fromCalls < 0 || calls == fromCalls) {
      throw new FailureException("a run showed too little progress to be timed; raise -Dms");
    }
    return (double) (callsAtNs - fromNs) / (double) (calls - fromCalls);
  }

  @Override
  public void close() {
    process.toHandle().destroyForcibly();
    process.onExit().join();
  }

  private synchronized long calls() {
    return calls;
  }

  private void letRun(Duration time) {
    try {
      if (process.waitFor(time.toNanos(), TimeUnit.NANOSECONDS)) {
        throw new FailureException("a run ended before it was timed; lower -Dsettle-ms and -Dms");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FailureException("interrupted", e);
    }
  }

  private void stop() {
    signal("-STOP");
    synchronized (this) {
      ranNs += System.nanoTime() - sinceNs;
      isRunning = false;
    }
  }

  private synchronized void onProgress(String line) {
    Matcher shown = CALLS.matcher(line);
    long now = shown.find() ? Long.parseLong(shown.group(1).replace(",", "")) : calls;
    if (now > calls) {
      calls = now;
      callsAtNs = ranNs + (isRunning ? System.nanoTime() - sinceNs : 0);
      if (isTiming && fromCalls < 0) {
        fromCalls = calls;
        fromNs = callsAtNs;
      }
    }
  }

  private void signal(String name) {
    try {
      new ProcessBuilder("sh", "-c", "kill " + name + " " + process.pid()).start().onExit().join();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
