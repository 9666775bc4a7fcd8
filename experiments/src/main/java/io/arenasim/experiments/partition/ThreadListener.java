package io.arenasim.experiments.partition;

import io.arenasim.threads.ThreadActor;

/** Hears of the threads that run. */
public interface ThreadListener {
  /**
   * Where threads may run ahead, it is told only of a thread's first pause in a stretch, of its
   * end, and of pauses that came with no call.
   */
  void onPaused(int thread, ThreadActor.Paused paused);
}
