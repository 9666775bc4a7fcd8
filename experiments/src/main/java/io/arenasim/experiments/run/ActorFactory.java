package io.arenasim.experiments.run;

import static java.util.Objects.requireNonNull;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.globals.GlobalsActor;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.ActorPort;
import io.arenasim.engine.Address;
import io.arenasim.engine.LaneActor;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.ExchangeActor;
import io.arenasim.threads.ThreadActor;
import io.arenasim.threads.malloc.Allocators;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.Program;
import io.arenasim.workloads.Workload;
import io.arenasim.workloads.playback.TraceWorkload;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Makes the actors of one simulated process, on whichever node.
 *
 * @param workload null in a replay, where threads make only the calls that they are given
 * @param exchange only on the node that leads a run
 */
public record ActorFactory(
    Setup setup, @Nullable Workload workload, @Nullable Exchange exchange, boolean keepsJournal)
    implements ActorGroup.Factory {

  /** The workload that an experiment runs. */
  public static Workload workloadOf(Experiment experiment) {
    return workloadOf(experiment, Traces::open);
  }

  static Workload workloadOf(Experiment experiment, Function<Path, TraceReader> opener) {
    Supplier<TraceReader> trace = () -> opener.apply(experiment.trace().orElseThrow());
    return experiment.generated().orElseGet(() -> new TraceWorkload(trace, experiment.setup()));
  }

  @Override
  public LaneActor actorAt(int address, ActorPort port) {
    int number = Address.numberOf(address);
    return switch (Address.roleOf(address)) {
      case KERNEL -> KernelActor.create(port, setup.newKernel(), setup.machine(), setup.cores());
      case GLOBALS -> GlobalsActor.create(port, setup);
      case EXCHANGE ->
          ExchangeActor.create(
              port, setup.machine(), requireNonNull(exchange), requireNonNull(workload).seed());
      case ARENA ->
          ArenaActor.create(port, setup, context -> Allocators.arenaHalf(context, number));
      case THREAD -> ThreadActor.create(port, number, setup, programOf(number), keepsJournal);
    };
  }

  private @Nullable Program programOf(int thread) {
    if (workload == null) {
      return null;
    }
    return thread == Trimmer.THREAD ? new Trimmer() : workload.program(thread);
  }
}
