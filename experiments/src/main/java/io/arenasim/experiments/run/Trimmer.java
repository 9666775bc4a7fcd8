package io.arenasim.experiments.run;

import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Step;
import java.util.function.Consumer;

/** A background thread that calls {@code malloc_trim(0)} once each time that it is woken. */
final class Trimmer implements Program {
  /** Beyond the numbers that traces and workloads may use. */
  static final int THREAD = Call.MAX_THREADS;

  private boolean hasTrimmed;

  @Override
  public void next(Step step) {
    hasTrimmed = !hasTrimmed;
    if (hasTrimmed) {
      step.call(CallKind.TRIM, 0, 0);
    } else {
      step.end();
    }
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {}
}
