package io.arenasim.experiments.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.ArenaEvent;
import io.arenasim.engine.lock.LockCounters;
import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.io.FailureException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** Writes {@code metrics.jsonl}. Each run has a Logback context of its own, so runs can overlap. */
public final class MetricsLog implements AutoCloseable {
  /** Threads that share too few arenas can switch at almost every call. */
  private static final long MAX_SWITCHES_LOGGED = 100_000;

  private final OutputStream stream;
  private final OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
  private final Logger logger;
  private @Nullable Snapshot previous;
  private long switches;
  private long rows;
  private long rowsWritten;

  public MetricsLog(Path file) throws IOException {
    stream = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16);
    LoggerContext context = new LoggerContext();
    context.setMDCAdapter(new LogbackMDCAdapter());
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setLayout(new LineLayout());
    encoder.setCharset(UTF_8);
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.setImmediateFlush(false);
    appender.setOutputStream(stream);
    appender.start();
    logger = context.getLogger("metrics");
    logger.addAppender(appender);
    log(new MetricsRow.Start(MetricsRow.FORMAT));
  }

  public void logEvent(ArenaEvent event) {
    if (event.isCreation() || ++switches <= MAX_SWITCHES_LOGGED) {
      log(MetricsRow.of(event));
    }
  }

  public void logSnapshot(Snapshot now) {
    long intervalNs = now.atNs() - (previous == null ? 0 : previous.atNs());
    for (int arena = 0; arena < now.arenas().size(); arena++) {
      ArenaActor.Sample sample = now.arenas().get(arena);
      LockCounters.Totals lock = sample.lock().minus(lockBefore(arena));
      log(
          new MetricsRow.ArenaSampled(
              now.atNs(),
              intervalNs,
              arena,
              lock,
              sample.heap().systemBytes(),
              now.arenaLiveBytes()[arena],
              sample.residentBytes()));
    }
    log(new MetricsRow.ProcessSampled(ProcessState.of(now)));
    previous = now;
  }

  /** The run starts again. It will repeat its rows so far, which are then not written twice. */
  public void rewind() {
    previous = null;
    switches = 0;
    rows = 1;
  }

  private LockCounters.Totals lockBefore(int arena) {
    return previous == null || arena >= previous.arenas().size()
        ? LockCounters.Totals.ZERO
        : previous.arenas().get(arena).lock();
  }

  private void log(MetricsRow row) {
    if (++rows <= rowsWritten) {
      return;
    }
    rowsWritten = rows;
    logger.info(JsonText.compact(row));
    // Logback reports a failed write only by stopping the appender.
    if (!appender.isStarted()) {
      throw new FailureException("cannot write " + ResultFolder.METRICS + "; is the disk full?");
    }
  }

  @Override
  public void close() throws IOException {
    stream.close();
  }

  private static final class LineLayout extends LayoutBase<ILoggingEvent> {
    @Override
    public String doLayout(ILoggingEvent event) {
      return event.getMessage() + "\n";
    }
  }
}
