package io.arenasim.workloads.playback;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.IdMap;
import java.util.BitSet;

/** Which of a trace's threads are alive, and which of them an event falls to. */
final class LiveThreads {
  private final BitSet alive = new BitSet();
  private final BitSet leftInParent = new BitSet();

  /** For each block that is written in parts, one more than the thread that allocated it. */
  private final IdMap owners = new IdMap();

  private int main;
  private boolean isMultiThreaded;

  LiveThreads() {
    alive.set(main);
  }

  /** Thread 0, or after a fork the thread that made it. */
  int main() {
    return main;
  }

  boolean isAlive(int thread) {
    return alive.get(thread);
  }

  boolean isMultiThreaded() {
    return isMultiThreaded;
  }

  /**
   * An event starts no thread. A recorder cannot see who wrote a page, so a touch falls to the
   * block's own thread while that lives; what concerns the whole process falls to the main thread.
   */
  void assign(Call event) {
    if (event.kind != CallKind.FORK) {
      int owner = event.kind == CallKind.TOUCH ? (int) owners.get(event.id) - 1 : main;
      event.thread = owner >= 0 && alive.get(owner) ? owner : main;
    }
  }

  void accept(Call call) {
    if (!alive.get(call.thread)) {
      start(call.thread);
    }
    if (call.isUnwritten()) {
      owners.put(call.id, call.thread + 1L);
    } else if (call.kind == CallKind.FREE && owners.get(call.id) != 0) {
      owners.remove(call.id);
    } else if (call.kind == CallKind.EXIT) {
      alive.clear(call.thread);
    } else if (call.kind == CallKind.FORK) {
      main = call.thread;
      alive.clear(main);
      leftInParent.or(alive);
      alive.clear();
      alive.set(main);
    }
  }

  private void start(int thread) {
    if (leftInParent.get(thread)) {
      throw new BadInputException(
          "thread " + thread + " stayed behind at the fork; give a new thread a new number");
    }
    alive.set(thread);
    isMultiThreaded = true;
  }
}
