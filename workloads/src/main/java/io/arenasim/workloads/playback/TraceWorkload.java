package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.traces.Traces;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Workload;
import java.nio.file.Path;

/** A trace whose threads overlap in virtual time. Only the exchange opens the file. */
public final class TraceWorkload implements Workload {
  private final Path file;
  private final Setup setup;

  public TraceWorkload(Path file, Setup setup) {
    this.setup = setup;
    this.file = file;
  }

  @Override
  public Program program(int thread) {
    return new TraceProgram(setup.diagnosesMisuse());
  }

  @Override
  public Exchange exchange() {
    return new TraceExchange(Traces.open(file), setup);
  }

  @Override
  public int independentWorkers() {
    return 0;
  }

  @Override
  public long expectedCalls() {
    return 0;
  }
}
