package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;

/** The words of one call in a script. */
final class ScriptLayout {
  static final int WORDS = 7;

  /** A ticket names one hand-over of a block within a window. */
  static final int NO_TICKET = 0;

  /** The slot of a call that names no block. It always holds NULL. */
  static final int NO_SLOT = 0;

  /** The kind, the options and the site. */
  private static final int CALL = 0;

  private static final int ID = 1;
  private static final int ARGUMENT = 2;
  private static final int SIZE = 3;
  private static final int PAUSE = 4;
  private static final int POSITION = 5;

  /** The block's slot, the ticket that brings it, and the ticket that takes it on. */
  private static final int BLOCK = 6;

  private static final int OPTIONS_SHIFT = 16;
  private static final int SITE_SHIFT = 32;
  private static final int AWAITS_SHIFT = 16;
  private static final int HANDS_OVER_SHIFT = 32;
  private static final CallKind[] KINDS = CallKind.values();

  private ScriptLayout() {}

  static void write(long[] calls, int at, Call call, long pauseNs, int slot, int awaits) {
    calls[at + CALL] =
        call.kind.ordinal() | (long) call.options << OPTIONS_SHIFT | (long) call.site << SITE_SHIFT;
    calls[at + ID] = call.id;
    calls[at + ARGUMENT] = call.argument;
    calls[at + SIZE] = call.sizeBytes;
    calls[at + PAUSE] = pauseNs;
    calls[at + POSITION] = call.position;
    calls[at + BLOCK] = slot | (long) awaits << AWAITS_SHIFT;
  }

  static void setHandsOver(long[] calls, int at, int ticket) {
    calls[at + BLOCK] |= (long) ticket << HANDS_OVER_SHIFT;
  }

  static void read(long[] calls, int at, Call into) {
    long call = calls[at + CALL];
    into.set(KINDS[(char) call], calls[at + ARGUMENT], calls[at + SIZE]);
    into.options = (char) (call >>> OPTIONS_SHIFT);
    into.site = (int) (call >>> SITE_SHIFT);
    into.id = calls[at + ID];
    into.position = calls[at + POSITION];
  }

  /** From the end of the thread's last call, or from the start of the window. */
  static long pauseNs(long[] calls, int at) {
    return calls[at + PAUSE];
  }

  static int slot(long[] calls, int at) {
    return (char) calls[at + BLOCK];
  }

  /** The ticket under which another thread hands the block over, or {@link #NO_TICKET}. */
  static int awaits(long[] calls, int at) {
    return (char) (calls[at + BLOCK] >>> AWAITS_SHIFT);
  }

  /** The ticket under which this thread must hand the block on, or {@link #NO_TICKET}. */
  static int handsOver(long[] calls, int at) {
    return (char) (calls[at + BLOCK] >>> HANDS_OVER_SHIFT);
  }
}
