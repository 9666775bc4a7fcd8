package io.arenasim.workloads.generator;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.workloads.Block;
import io.arenasim.workloads.Exchange;
import io.arenasim.workloads.generator.blocks.PackedBlocks;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Serves scripted threads' questions, hands out their calls, and stops them after the last. */
final class ScriptExchange implements Exchange {
  private final Script script;
  private final Budget budget;
  private final Map<Integer, SharedState.Queue> queues = new TreeMap<>();
  private final Map<Integer, SharedState.Table> tables = new TreeMap<>();
  private final Map<Integer, SharedState.CriticalSection> sections = new HashMap<>();
  private final Map<Integer, SharedState.Barrier> barriers = new HashMap<>();
  private final WaitQueue outOfCalls = new WaitQueue();
  private final BitSet asleep = new BitSet();

  /** Threads that have started and are neither asleep here nor stopped. */
  private int awake = 1;

  ScriptExchange(Script script, Budget.Terms terms) {
    this.script = script;
    budget = new Budget(terms);
  }

  @Override
  public @Nullable Answer answer(int thread, Question asked, Threads threads) {
    ScriptQuestion question = (ScriptQuestion) asked;
    IntConsumer wake = sleeper -> wake(sleeper, threads);
    budget.settle(thread, question.callsMade());
    Answer answer = null;
    if (question instanceof ScriptQuestion.Start) {
      startWorkers(threads);
      answer = stop(wake);
    } else if (budget.isSpent()) {
      answer = stop(wake);
    } else {
      // A worker that is done waits for the rest, or a late starter would inherit its arena.
      long[] blocks = budget.hasMadeItsShare(thread) ? null : serve(thread, question, wake);
      if (blocks == null) {
        asleep.set(thread);
        awake--;
      } else {
        answer = new ScriptAnswer.Proceed(budget.grant(thread), blocks);
      }
    }
    if (budget.hasSpare()) {
      outOfCalls.wakeFirst(wake);
    }
    if (awake == 0 && !asleep.isEmpty()) {
      throw new BadInputException(
          script.place() + ": the steps deadlock: every thread waits at a queue, turn or meeting");
    }
    return answer;
  }

  @Override
  public CallStacks stacks() {
    return script.stacks();
  }

  @Override
  public void forEachLive(Consumer<Block> visitor) {
    queues.values().forEach(queue -> queue.forEachLive(visitor));
    tables.values().forEach(table -> table.forEachLive(visitor));
  }

  @Override
  public List<String> warnings() {
    return budget.warning().stream().toList();
  }

  /** The blocks that the thread gets, or null if it has to wait. */
  private long @Nullable [] serve(int thread, ScriptQuestion question, IntConsumer wake) {
    if (question instanceof ScriptQuestion.Receive receive) {
      return queue(receive.queue()).receive(thread, wake);
    }
    if (question instanceof ScriptQuestion.Swap swap) {
      return tables
          .computeIfAbsent(swap.table(), unused -> new SharedState.Table())
          .swap(swap.slots(), swap.blocks());
    }
    return lets(thread, question, wake) ? PackedBlocks.EMPTY : null;
  }

  private boolean lets(int thread, ScriptQuestion question, IntConsumer wake) {
    if (question instanceof ScriptQuestion.Send send) {
      return queue(send.queue()).send(thread, send.blocks(), send.limit(), wake);
    }
    if (question instanceof ScriptQuestion.EnterSection begin) {
      return section(begin.section()).begin(thread, begin.atOnce(), wake);
    }
    if (question instanceof ScriptQuestion.LeaveSection end) {
      section(end.section()).end(wake);
      return true;
    }
    if (question instanceof ScriptQuestion.Meet meet) {
      return barriers
          .computeIfAbsent(meet.barrier(), unused -> new SharedState.Barrier())
          .attend(thread, script.partiesTo(meet.barrier()), wake);
    }
    return outOfCalls.admits(thread, budget.hasSpare());
  }

  private void startWorkers(Threads threads) {
    awake += script.workers();
    for (int worker = 1; worker <= script.workers(); worker++) {
      threads.start(worker);
    }
  }

  private Answer stop(IntConsumer wake) {
    awake--;
    while (budget.isSpent() && !asleep.isEmpty()) {
      wake.accept(asleep.nextSetBit(0));
    }
    return new ScriptAnswer.Stop();
  }

  private void wake(int thread, Threads threads) {
    if (asleep.get(thread)) {
      asleep.clear(thread);
      awake++;
      threads.wake(thread);
    }
  }

  private SharedState.Queue queue(int number) {
    return queues.computeIfAbsent(number, unused -> new SharedState.Queue());
  }

  private SharedState.CriticalSection section(int number) {
    return sections.computeIfAbsent(number, unused -> new SharedState.CriticalSection());
  }
}
