package io.arenasim.traces.recording;

import java.util.Map;

/** Why a recording stopped while its process went on: a value of errno, or one of the limits. */
public final class StopCauses {
  private static final int DURATION_REACHED = 1000;
  private static final int SIZE_REACHED = 1001;
  private static final int DEFAULT_SIZE_REACHED = 1002;

  private static final Map<Integer, String> CAUSES =
      Map.ofEntries(
          Map.entry(2, "the file could no longer be found"),
          Map.entry(11, "the program had too many threads"),
          Map.entry(12, "the process ran out of address space"),
          Map.entry(13, "the program lost its right to write the file"),
          Map.entry(27, "the file reached its size limit"),
          Map.entry(28, "the disk was full"),
          Map.entry(122, "the disk quota was used up"),
          Map.entry(DURATION_REACHED, "--duration was reached"),
          Map.entry(SIZE_REACHED, "--max-size was reached"),
          Map.entry(DEFAULT_SIZE_REACHED, "the default size limit was reached (see --max-size)"));

  private StopCauses() {}

  /** Words that follow "because". */
  public static String describe(int cause) {
    return CAUSES.getOrDefault(cause, "of system error " + cause);
  }

  static boolean wasAskedFor(int cause) {
    return cause == DURATION_REACHED || cause == SIZE_REACHED;
  }
}
