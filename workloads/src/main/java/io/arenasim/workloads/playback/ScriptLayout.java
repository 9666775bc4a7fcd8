package io.arenasim.workloads.playback;

/** The words of one call in a script. */
final class ScriptLayout {
  static final int KIND = 0;
  static final int ID = 1;
  static final int ARGUMENT = 2;
  static final int SIZE = 3;
  static final int TIME = 4;
  static final int POSITION = 5;

  /** The call of this script that left the block, which may be this very one. */
  static final int SOURCE = 6;

  /** The ticket under which another thread hands the block over, or {@link #NO_TICKET}. */
  static final int AWAITS = 7;

  /** The ticket under which this thread must hand the block on, or {@link #NO_TICKET}. */
  static final int HANDS_OVER = 8;

  static final int OPTIONS = 9;
  static final int WORDS = 10;
  static final int NO_TICKET = -1;

  private ScriptLayout() {}
}
