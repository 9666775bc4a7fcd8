package io.arenasim.cli.output;

import java.io.PrintWriter;

/** What commands show on standard error: progress and warnings. */
public final class Terminal {
  private Terminal() {}

  /** Java can tell this only for standard input and output, so the launcher says. */
  public static boolean isOnStandardError() {
    return Boolean.getBoolean("arenasim.terminal");
  }

  public static void warn(PrintWriter err, String text) {
    err.println("arenasim: warning: " + text);
  }
}
