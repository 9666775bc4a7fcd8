package io.arenasim.experiments.partition;

import io.arenasim.threads.ThreadActor;

/** Hears of the threads that run. */
public interface ThreadListener {
  void onPaused(int thread, ThreadActor.Paused paused);
}
