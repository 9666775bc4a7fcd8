package io.arenasim.host.diagnose;

/** Picks the lines of one format out of a file, which may also hold prompts, logs and others. */
interface DumpParser {
  /** A number of kB or bytes, short enough that no sum of them overflows. */
  String COUNT = "(\\d{1,15})";

  /** Whether the line, which is stripped, is this format's. */
  boolean accept(String line);

  /** Adds what was read, if anything. */
  void finish(Evidence.Builder evidence);
}
