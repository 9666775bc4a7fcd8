package io.arenasim.traces.decoded;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.Pointer;
import java.util.ArrayList;
import java.util.List;

/** Calls as whole words: five for each, and a few more for one that has a rarer field. */
final class PackedCalls {
  private static final int PAGE_WORDS = 1 << 15;
  private static final int MOST_WORDS = 11;
  private static final CallKind[] KINDS = CallKind.values();
  private static final Pointer.Base[] BASES = Pointer.Base.values();

  // The first word, from its low end: thread, options, kind, two flags, and a short duration.
  private static final int OPTIONS_SHIFT = 17;
  private static final int KIND_SHIFT = 33;
  private static final long HAS_EXTRAS = 1L << 41;
  private static final long HAS_POINTER = 1L << 42;
  private static final int DURATION_SHIFT = 43;

  private final List<long[]> pages = new ArrayList<>();
  private long[] page = {};
  private int used;
  private long count;

  long bytes() {
    return (long) pages.size() * PAGE_WORDS * Long.BYTES;
  }

  void add(Call call) {
    if (used + MOST_WORDS > page.length) {
      page = new long[PAGE_WORDS];
      pages.add(page);
      used = 0;
    }
    boolean hasExtras =
        call.argument != 0 || call.site != Call.NO_SITE || call.durationNs >>> -DURATION_SHIFT != 0;
    boolean hasPointer = !call.pointer.equals(Pointer.NULL);
    page[used++] =
        call.thread
            | (long) call.options << OPTIONS_SHIFT
            | (long) call.kind.ordinal() << KIND_SHIFT
            | (hasExtras ? HAS_EXTRAS : call.durationNs << DURATION_SHIFT)
            | (hasPointer ? HAS_POINTER : 0);
    page[used++] = call.id;
    page[used++] = call.sizeBytes;
    page[used++] = call.timeNs;
    page[used++] = call.position;
    if (hasExtras) {
      page[used++] = call.argument;
      page[used++] = call.durationNs;
      page[used++] = call.site;
    }
    if (hasPointer) {
      page[used++] = call.pointer.base().ordinal();
      page[used++] = call.pointer.id();
      page[used++] = call.pointer.offsetBytes();
    }
    count++;
  }

  /** Reads the calls from first to last. Any number may do so at once. */
  final class Cursor {
    private long[] words = {};
    private int nextPage;
    private int at;
    private long read;

    boolean next(Call call) {
      if (read == count) {
        return false;
      }
      read++;
      if (at + MOST_WORDS > words.length) {
        words = pages.get(nextPage++);
        at = 0;
      }
      long head = words[at];
      call.set(KINDS[(int) (head >>> KIND_SHIFT) & 0xff], 0, words[at + 2]);
      call.thread = (int) head & ((1 << OPTIONS_SHIFT) - 1);
      call.options = (char) (head >>> OPTIONS_SHIFT);
      call.durationNs = head >>> DURATION_SHIFT;
      call.id = words[at + 1];
      call.timeNs = words[at + 3];
      call.position = words[at + 4];
      call.pointer = Pointer.NULL;
      at += 5;
      if ((head & HAS_EXTRAS) != 0) {
        call.argument = words[at++];
        call.durationNs = words[at++];
        call.site = (int) words[at++];
      }
      if ((head & HAS_POINTER) != 0) {
        call.pointer = new Pointer(BASES[(int) words[at]], words[at + 1], words[at + 2]);
        at += 3;
      }
      return true;
    }
  }
}
