package io.arenasim.workloads.playback;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.traces.TraceReader;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Workload;
import java.util.function.Supplier;

/** A trace whose threads overlap in virtual time. Only the exchange opens the file. */
public final class TraceWorkload implements Workload {
  private final Supplier<TraceReader> opener;
  private final Setup setup;

  public TraceWorkload(Supplier<TraceReader> opener, Setup setup) {
    this.setup = setup;
    this.opener = opener;
  }

  @Override
  public Program program(int thread) {
    return new TraceProgram(setup.diagnosesMisuse());
  }

  @Override
  public Exchange exchange() {
    return new TraceExchange(opener.get(), setup);
  }

  @Override
  public long expectedCalls() {
    return 0;
  }
}
