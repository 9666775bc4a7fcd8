package io.arenasim.experiments.run;

import akka.actor.typed.ActorSystem;
import io.arenasim.arenas.Setup;
import io.arenasim.engine.Address;
import io.arenasim.engine.Calendar;
import io.arenasim.engine.Lane;
import io.arenasim.engine.input.BadInputException;
import io.arenasim.kernel.Limits;
import io.arenasim.threads.Made;
import io.arenasim.threads.ThreadActor;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Call;
import io.arenasim.workloads.playback.IdRules;
import io.arenasim.workloads.playback.IdTable;

/** A simulated process that makes one call at a time, in the order given, with no overlap. */
public final class Session implements AutoCloseable {
  private final Setup setup;
  private final Lane lane;
  private final Inspector inspector;
  private final IdTable ids = new IdTable();
  private final Block block = new Block();
  private boolean isMultiThreaded;
  private long nowNs;

  public Session(ActorSystem<?> system, Setup setup) {
    this.setup = setup;
    // No thread ever waits here, so nothing is ever resumed.
    Calendar calendar = new Calendar(1, (thread, atNs) -> {});
    lane = new Lane(system, calendar, new Casting(setup, null, null, false), null);
    inspector = new Inspector(lane);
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
  public Made perform(Call call) {
    block.clear();
    if (call.kind.namesBlock()) {
      takeBlock(call);
    }
    boolean wasLive = !block.isNull();
    isMultiThreaded |= call.thread != 0;
    long[] words = new long[Block.WORDS];
    block.store(words, 0);
    Made made =
        lane.ask(
            Address.thread(call.thread),
            new ThreadActor.Perform(
                call.kind, call.argument, call.sizeBytes, words, nowNs, isMultiThreaded));
    nowNs = made.endNs();
    if (call.kind.namesBlock()) {
      block.load(made.block(), 0);
      IdRules.settle(call, wasLive, block);
      ids.put(call.id, block);
    }
    return made;
  }

  /** Whether the process has passed its memory limit, and so can make no more calls. */
  public boolean isKilled() {
    return setup.limits().memoryBytes() != Limits.NONE && inspector.usage().isKilled();
  }

  private void takeBlock(Call call) {
    ids.take(call.id, block);
    String objection = IdRules.objection(call, block);
    if (objection != null) {
      ids.put(call.id, block);
      throw new BadInputException(objection);
    }
  }

  @Override
  public void close() {
    lane.close();
  }
}
