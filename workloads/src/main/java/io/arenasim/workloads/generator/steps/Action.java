package io.arenasim.workloads.generator.steps;

import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;

/** One thread's progress through one step of its script. */
public interface Action {
  /** Puts the next thing to do in {@code step}; or returns false, done and ready to start again. */
  boolean advance(Step step);

  /**
   * How many more calls this step is sure to make that concern no other thread, with no sleep
   * between them.
   */
  default long callsAlone() {
    return 0;
  }

  /** A step as the file describes it, which any number of threads can follow. */
  interface Plan {
    Action bind(ScriptedThread thread);
  }
}
