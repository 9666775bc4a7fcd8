package io.arenasim.cli.output;

import io.arenasim.experiments.sweep.JvmShutdown;
import io.arenasim.io.ExitCleanup;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.concurrent.TimeUnit;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One line on a terminal that says what a command is doing and for how long. A thread of its own
 * redraws it in place, so it moves even while the command is busy, and {@link #show} costs little.
 */
public final class StatusLine {
  private static final long REDRAW_MS = 200;

  /** A command that ends sooner shows nothing. */
  private static final long FIRST_DRAW_MS = 300;

  /** A line that wrapped could not be erased. */
  private static final int WIDTH = 79;

  private static final String ERASE = "\033[K";

  private final @Nullable PrintStream terminal;
  private final long startNs = System.nanoTime();
  private @Nullable String text;
  private String drawn = "";
  private boolean isOthersLineOpen;
  private boolean hasStarted;

  /** With no terminal, nothing is ever shown. */
  public StatusLine(@Nullable PrintStream terminal) {
    this.terminal = terminal;
  }

  /** Shows {@code text} until the next call, or until the command prints its result. */
  public synchronized void show(String text) {
    this.text = text;
    if (terminal != null && !hasStarted) {
      hasStarted = true;
      Thread drawer = new Thread(this::keepDrawing, "status-line");
      drawer.setDaemon(true);
      drawer.start();
      ExitCleanup.of(this::hide);
    }
  }

  /** Erases the line. Call this before another program, or a prompt, takes over the terminal. */
  public synchronized void hide() {
    text = null;
    draw("");
  }

  /** Standard error for everything else: the line makes way for each message, and comes back. */
  public OutputStream forMessages(OutputStream stream) {
    return new FilterOutputStream(stream) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        synchronized (StatusLine.this) {
          draw("");
          out.write(bytes, offset, length);
          out.flush();
          isOthersLineOpen = length > 0 ? bytes[offset + length - 1] != '\n' : isOthersLineOpen;
        }
      }
    };
  }

  /** Standard output: a result hides the line, since a pager may now be using the terminal. */
  public OutputStream forResults(OutputStream stream) {
    return new FilterOutputStream(stream) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        hide();
        out.write(bytes, offset, length);
      }
    };
  }

  private void keepDrawing() {
    try {
      Thread.sleep(FIRST_DRAW_MS);
      while (!JvmShutdown.hasBegun()) {
        redraw();
        Thread.sleep(REDRAW_MS);
      }
    } catch (InterruptedException | OutOfMemoryError e) {
      // The command's own thread reports what is wrong.
    }
  }

  private synchronized void redraw() {
    if (text != null && !isOthersLineOpen) {
      String elapsed = " (" + TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startNs) + " s)";
      String plain = text.replaceAll("\\p{Cc}", "?");
      draw(StringUtils.abbreviate(plain, WIDTH - elapsed.length()) + elapsed);
    }
  }

  private void draw(String line) {
    if (terminal != null && !line.equals(drawn)) {
      drawn = line;
      terminal.print(ERASE + line + "\r");
      terminal.flush();
    }
  }
}
