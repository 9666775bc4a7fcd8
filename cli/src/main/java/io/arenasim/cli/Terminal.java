package io.arenasim.cli;

/** Where progress may be drawn in place. */
final class Terminal {
  private Terminal() {}

  /** Java can tell this only for standard input and output, so the launcher says. */
  static boolean isOnStandardError() {
    return Boolean.getBoolean("arenasim.terminal");
  }
}
