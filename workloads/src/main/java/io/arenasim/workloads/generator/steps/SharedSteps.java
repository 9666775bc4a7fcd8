package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.Call;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.generator.ScriptQuestion;
import io.arenasim.workloads.generator.blocks.PackedBlocks;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;

/** The steps that go through the exchange. */
final class SharedSteps {
  private SharedSteps() {}

  static Action.Plan send(ConfNode.Fields step, int queue) {
    String name = OwnSteps.pileOf(step);
    Amount amount = step.get("count", "all").as(Amount::parse);
    Pile.Order order = OwnSteps.orderOf(step);
    int limit = (int) step.get("limit", "100").count(1, Integer.MAX_VALUE);
    return OwnSteps.single(
        (thread, next) -> {
          Pile pile = thread.pile(name);
          long[] blocks = pile.take(amount.draw(thread.random, pile.size()), order, thread.random);
          thread.ask(
              next,
              new ScriptQuestion.Send(thread.callsMade(), queue, limit, blocks),
              blocks,
              null);
        });
  }

  static Action.Plan receive(ConfNode.Fields step, int queue) {
    String name = OwnSteps.pileOf(step);
    return OwnSteps.single(
        (thread, next) ->
            thread.ask(
                next,
                new ScriptQuestion.Receive(thread.callsMade(), queue),
                PackedBlocks.EMPTY,
                thread.pile(name)));
  }

  static Action.Plan swap(ConfNode.Fields step, int table) {
    String name = OwnSteps.pileOf(step);
    Amount amount = step.get("count", "all").as(Amount::parse);
    int tableSlots = OwnSteps.slotsOf(step);
    return OwnSteps.single(
        (thread, next) -> {
          Pile pile = thread.pile(name);
          long[] blocks =
              pile.take(amount.draw(thread.random, pile.size()), Pile.Order.RANDOM, thread.random);
          int[] slots = new int[blocks.length / Block.WORDS];
          Arrays.setAll(slots, unused -> (int) thread.random.below(tableSlots));
          thread.ask(
              next,
              new ScriptQuestion.Swap(thread.callsMade(), table, slots, blocks),
              blocks,
              pile);
        });
  }

  static Action.Plan section(ConfNode.Fields step, int section, List<Action.Plan> body) {
    int atOnce = (int) step.get("at-once", "1").count(1, Call.MAX_THREADS);
    List<Action.Plan> steps = new ArrayList<>();
    steps.add(asking(callsMade -> new ScriptQuestion.EnterSection(callsMade, section, atOnce)));
    steps.addAll(body);
    steps.add(asking(callsMade -> new ScriptQuestion.LeaveSection(callsMade, section)));
    return Loop.once(steps, step.place());
  }

  static Action.Plan meet(int barrier) {
    return asking(callsMade -> new ScriptQuestion.Meet(callsMade, barrier));
  }

  private static Action.Plan asking(LongFunction<ScriptQuestion> question) {
    return OwnSteps.single(
        (thread, next) ->
            thread.ask(next, question.apply(thread.callsMade()), PackedBlocks.EMPTY, null));
  }
}
