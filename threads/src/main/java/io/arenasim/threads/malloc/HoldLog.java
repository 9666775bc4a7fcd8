package io.arenasim.threads.malloc;

import io.arenasim.threads.LockHold;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The locks that one call has held. Few calls are asked about, so it keeps plain words. */
final class HoldLog {
  private static final int WORDS = 4;

  private long[] words = new long[WORDS];
  private int used;

  void clear() {
    used = 0;
  }

  void add(int arena, long triedNs, long lockedNs, long releasedNs) {
    if (used == words.length) {
      words = Arrays.copyOf(words, 2 * used);
    }
    words[used] = arena;
    words[used + 1] = triedNs;
    words[used + 2] = lockedNs;
    words[used + 3] = releasedNs;
    used += WORDS;
  }

  List<LockHold> toList() {
    List<LockHold> holds = new ArrayList<>(used / WORDS);
    for (int at = 0; at < used; at += WORDS) {
      holds.add(new LockHold((int) words[at], words[at + 1], words[at + 2], words[at + 3]));
    }
    return holds;
  }
}
