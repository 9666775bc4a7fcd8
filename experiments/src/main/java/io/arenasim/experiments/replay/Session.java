package io.arenasim.experiments.replay;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.experiments.run.ActorFactory;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.io.BadInputException;
import io.arenasim.kernel.Death;
import io.arenasim.kernel.KernelActor;
import io.arenasim.threads.CallResult;
import io.arenasim.threads.ThreadActor;
import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.playback.Addressing;
import io.arenasim.workloads.playback.IdRules;
import io.arenasim.workloads.playback.IdTable;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A simulated process that makes one call at a time, in the order given, with no overlap. */
public final class Session implements AutoCloseable {
  private final Setup setup;
  private final ActorGroup actors;
  private final Inspector inspector;
  private final IdTable ids = new IdTable();
  private final Block block = new Block();
  private final Call call = new Call();
  private final Addressing addressing;
  private @Nullable Death death;
  private boolean isMultiThreaded;
  private long nowNs;

  public Session(ActorSystem<?> system, Setup setup) {
    this.setup = setup;
    actors = new ActorGroup(system, new ActorFactory(setup, null, null, false), null);
    inspector = new Inspector(actors);
    addressing = new Addressing(ids, setup);
  }

  public Setup setup() {
    return setup;
  }

  public Inspector inspector() {
    return inspector;
  }

  /** What each ID stands for now; only for reading. */
  public IdTable ids() {
    return ids;
  }

  /**
   * Makes a call. One that the ID's state forbids is refused, with no place in the message, and
   * changes nothing.
   */
  public CallResult perform(Call asked) {
    if (death != null) {
      throw new BadInputException("the process was " + death);
    }
    addressing.resolve(call.copyFrom(asked));
    block.clear();
    if (call.kind.namesBlock()) {
      takeBlock();
    }
    isMultiThreaded |= call.thread != 0;
    if (setup.getsHugePages()) {
      // Only khugepaged makes anything of the pauses between a trace's calls.
      nowNs = Math.max(nowNs, call.timeNs);
      actors.ask(Address.KERNEL, new KernelActor.AdvanceTo(nowNs));
    }
    long[] words = new long[Block.WORDS];
    block.store(words, 0);
    CallResult result =
        actors.ask(
            Address.thread(call.thread),
            new ThreadActor.Perform(
                call.kind,
                call.argument,
                call.sizeBytes,
                call.options,
                words,
                nowNs,
                isMultiThreaded));
    nowNs = result.endNs();
    death = result.took(Route.KILLED) ? inspector.usage().death() : null;
    if (call.kind.namesBlock()) {
      block.load(result.block(), 0);
      IdRules.settle(call, result.oldAddress(), block, setup.diagnosesMisuse());
      ids.put(call.id, block);
    }
    return result;
  }

  /** Whether the process has died, and so can make no more calls. */
  public boolean isKilled() {
    return death != null;
  }

  public Optional<Death> death() {
    return Optional.ofNullable(death);
  }

  private void takeBlock() {
    ids.take(call.id, block);
    String objection = IdRules.objection(call, block);
    if (objection != null) {
      ids.put(call.id, block);
      throw new BadInputException(objection);
    }
  }

  @Override
  public void close() {
    actors.close();
  }
}
