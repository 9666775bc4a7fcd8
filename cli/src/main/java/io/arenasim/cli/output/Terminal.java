package io.arenasim.cli.output;

import java.io.PrintWriter;

/** What commands show on standard error: progress and warnings. */
public final class Terminal {
  private static final StatusLine STATUS = new StatusLine(isOnStandardError() ? System.err : null);

  private Terminal() {}

  /** The command's sign of life. It says "working" until the command has something better. */
  public static StatusLine status() {
    return STATUS;
  }

  /** Java can tell this only for standard input and output, so the launcher says. */
  public static boolean isOnStandardError() {
    return Boolean.getBoolean("arenasim.terminal");
  }

  public static void warn(PrintWriter err, String text) {
    err.println("arenasim: warning: " + text);
  }
}
