package io.arenasim.kernel;

import java.util.Locale;

/**
 * How the process ended before its time.
 *
 * @param detail glibc's diagnosis, or what was touched; empty for an OOM kill
 */
public record Death(Cause cause, String detail, long atNs) {
  /** What ended it. */
  public enum Cause {
    OOM("oom-killed", "killed for passing its memory limit"),
    SIGSEGV("segfault", "killed by SIGSEGV"),
    SIGABRT("aborted", "aborted by glibc");

    private final String outcome;
    private final String description;

    Cause(String outcome, String description) {
      this.outcome = outcome;
      this.description = description;
    }

    /** The summary's word for it. */
    public String outcome() {
      return outcome;
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Completes the sentence "The process was". */
  @Override
  public String toString() {
    return detail.isEmpty() ? cause.description : cause.description + ": " + detail;
  }
}
