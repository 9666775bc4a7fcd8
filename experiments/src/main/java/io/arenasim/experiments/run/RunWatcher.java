package io.arenasim.experiments.run;

import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.experiments.sampling.Progress;
import io.arenasim.experiments.sampling.Snapshot;
import io.arenasim.threads.CallResult;
import java.util.List;

/** Follows a run. Nothing that it does changes the result. */
public interface RunWatcher {
  RunWatcher NONE = new RunWatcher() {};

  /** Sees every call, in the order in which they take effect. */
  interface Journal {
    /** Before the first call. */
    default void onStart(Inspector inspector) {}

    void onCall(CallResult result);
  }

  /** After each snapshot, the last included. */
  default void onProgress(Progress progress) {}

  /** As {@link #onProgress}, with all that the snapshot holds. */
  default void onSnapshot(Snapshot now) {}

  /** With any journal, no thread runs ahead, and the run is several times slower. */
  default List<Journal> journals() {
    return List.of();
  }
}
