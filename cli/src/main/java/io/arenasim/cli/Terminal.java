package io.arenasim.cli;

import java.io.PrintWriter;

/** What commands show on standard error: progress and warnings. */
final class Terminal {
  private Terminal() {}

  /** Java can tell this only for standard input and output, so the launcher says. */
  static boolean isOnStandardError() {
    return Boolean.getBoolean("arenasim.terminal");
  }

  static void warn(PrintWriter err, String text) {
    err.println("arenasim: warning: " + text);
  }
}
