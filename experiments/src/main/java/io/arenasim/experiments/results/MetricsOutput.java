package io.arenasim.experiments.results;

import static java.nio.charset.StandardCharsets.UTF_8;

import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.util.LogbackMDCAdapter;
import ch.qos.logback.core.LayoutBase;
import ch.qos.logback.core.OutputStreamAppender;
import ch.qos.logback.core.encoder.LayoutWrappingEncoder;
import io.arenasim.io.FailureException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Where lines of metrics go, through a Logback context of its own so that runs can overlap. A run
 * that starts again repeats its lines, and each is written only once.
 */
public final class MetricsOutput implements AutoCloseable {
  private static final int FILE_BUFFER_BYTES = 1 << 16;

  private final OutputStream stream;
  private final OutputStreamAppender<ILoggingEvent> appender = new OutputStreamAppender<>();
  private final Logger logger;
  private long linesWritten;

  private MetricsOutput(OutputStream stream, boolean flushesEachLine) {
    this.stream = stream;
    LoggerContext context = new LoggerContext();
    context.setMDCAdapter(new LogbackMDCAdapter());
    LayoutWrappingEncoder<ILoggingEvent> encoder = new LayoutWrappingEncoder<>();
    encoder.setLayout(new LineLayout());
    encoder.setCharset(UTF_8);
    appender.setContext(context);
    appender.setEncoder(encoder);
    appender.setImmediateFlush(flushesEachLine);
    appender.setOutputStream(stream);
    appender.start();
    logger = context.getLogger("metrics");
    logger.addAppender(appender);
  }

  /** For a file that is read only after the run. */
  public static MetricsOutput toFile(Path file) throws IOException {
    return new MetricsOutput(
        new BufferedOutputStream(Files.newOutputStream(file), FILE_BUFFER_BYTES), false);
  }

  /** For a reader who follows the run: each line is passed on whole, and at once. */
  public static MetricsOutput live(OutputStream stream) {
    return new MetricsOutput(stream, true);
  }

  /** Writes the run's line of this number, counting from 1, unless it is there already. */
  void write(long number, String line) {
    if (number <= linesWritten) {
      return;
    }
    linesWritten = number;
    logger.info(line);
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
