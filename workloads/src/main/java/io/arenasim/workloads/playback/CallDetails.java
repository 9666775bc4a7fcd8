package io.arenasim.workloads.playback;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;

/** The words of a script's call that is not plain: all that the trace says, and its hand-overs. */
final class CallDetails {
  static final int WORDS = 7;

  /** A ticket names one hand-over of a block within a window. */
  static final int NO_TICKET = 0;

  /** The kind, the options and the site. */
  private static final int CALL = 0;

  private static final int ID = 1;
  private static final int ARGUMENT = 2;
  private static final int SIZE = 3;
  private static final int PAUSE = 4;
  private static final int POSITION = 5;

  /** The ticket that brings the block, and the one that takes it on. */
  private static final int TICKETS = 6;

  private static final int OPTIONS_SHIFT = 16;
  private static final CallKind[] KINDS = CallKind.values();

  private CallDetails() {}

  static void write(long[] words, int at, Call call, long pauseNs, int awaits) {
    words[at + CALL] =
        call.kind.ordinal()
            | (long) call.options << OPTIONS_SHIFT
            | (long) call.site << Integer.SIZE;
    words[at + ID] = call.id;
    words[at + ARGUMENT] = call.argument;
    words[at + SIZE] = call.sizeBytes;
    words[at + PAUSE] = pauseNs;
    words[at + POSITION] = call.position;
    words[at + TICKETS] = awaits;
  }

  static void setHandsOver(long[] words, int at, int ticket) {
    words[at + TICKETS] |= (long) ticket << Integer.SIZE;
  }

  static void read(long[] words, int at, Call into) {
    long call = words[at + CALL];
    into.set(KINDS[(char) call], words[at + ARGUMENT], words[at + SIZE]);
    into.options = (char) (call >>> OPTIONS_SHIFT);
    into.site = (int) (call >>> Integer.SIZE);
    into.id = words[at + ID];
    into.position = words[at + POSITION];
  }

  static long pauseNs(long[] words, int at) {
    return words[at + PAUSE];
  }

  static int awaits(long[] words, int at) {
    return (int) words[at + TICKETS];
  }

  static int handsOver(long[] words, int at) {
    return (int) (words[at + TICKETS] >>> Integer.SIZE);
  }
}
