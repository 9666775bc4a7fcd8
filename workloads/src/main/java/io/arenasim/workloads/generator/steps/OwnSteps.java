package io.arenasim.workloads.generator.steps;

import io.arenasim.io.Names;
import io.arenasim.io.Quantities;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.workloads.Step;
import io.arenasim.workloads.generator.ScriptedThread;
import io.arenasim.workloads.generator.blocks.ExpiringBlocks;
import io.arenasim.workloads.generator.blocks.Pile;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.random.Distributions;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;

/** The steps that concern one thread alone. */
public final class OwnSteps {
  private OwnSteps() {}

  static Action.Plan allocate(ConfNode.Fields step, int site) {
    Amount amount = step.get("allocate").as(Amount::parse);
    if (amount.isShare()) {
      throw step.get("allocate").bad("expected a count, not a percentage");
    }
    if (step.has("lifetime")) {
      return allocateMortals(step, amount, site);
    }
    BlockRequest request = BlockRequest.read(step, site);
    return onPile(
        step, amount, false, (thread, pile, next) -> thread.allocate(next, request, pile));
  }

  static Action.Plan churn(ConfNode.Fields step, int site) {
    Amount amount = step.get("churn").as(Amount::parse);
    String pile = pileOf(step);
    int slots = slotsOf(step);
    BlockRequest request = BlockRequest.read(step, site);
    Distribution pause = pauseOf(step);
    return thread -> new Churn(thread, amount, thread.pile(pile), slots, request, pause);
  }

  static Action.Plan resize(ConfNode.Fields step, int site) {
    Distribution size = step.get("size").as(Distributions::ofSizes);
    Amount amount = step.get("resize").as(Amount::parse);
    return onPile(
        step, amount, true, (thread, pile, next) -> thread.resize(next, size, site, pile));
  }

  static Action.Plan free(ConfNode.Fields step) {
    Pile.Order order = orderOf(step);
    return onPile(
        step,
        step.get("free").as(Amount::parse),
        true,
        (thread, pile, next) -> {
          pile.take(order, thread.random, next.block);
          thread.call(next, CallKind.FREE, 0, 0);
        });
  }

  static Action.Plan trim(ConfNode.Fields step) {
    Distribution pad = step.get("trim").as(Distributions::ofSizes);
    return single((thread, next) -> thread.call(next, CallKind.TRIM, 0, pad.draw(thread.random)));
  }

  static Action.Plan work(ConfNode.Fields step) {
    Distribution time = step.get("work").as(Distributions::ofTimes);
    return single((thread, next) -> next.work(thread.drawNs(time)));
  }

  static Action.Plan sleep(ConfNode.Fields step) {
    Distribution time = step.get("sleep").as(Distributions::ofTimes);
    return single((thread, next) -> next.sleep(thread.drawNs(time)));
  }

  static Action.Plan restart(ConfNode.Fields step) {
    String[] answers = {"true", "yes", "on", "false", "no", "off"};
    String answer = step.get("restart").as(text -> Names.choose("value", text, answers));
    return List.of(answers).indexOf(answer) < answers.length / 2
        ? single((thread, next) -> next.call(CallKind.EXIT, 0, 0))
        : thread -> next -> false;
  }

  /** A step that is one thing to do. */
  public static Action.Plan single(BiConsumer<ScriptedThread, Step> deed) {
    return thread ->
        new Action() {
          private boolean isDone;

          @Override
          public boolean advance(Step next) {
            isDone = !isDone;
            if (isDone) {
              deed.accept(thread, next);
            }
            return isDone;
          }
        };
  }

  static String pileOf(ConfNode.Fields step) {
    return step.get("pile", "blocks").text().toLowerCase(Locale.ROOT);
  }

  static int slotsOf(ConfNode.Fields step) {
    return step.get("slots")
        .as(text -> (int) Quantities.within(Distributions.count(text), 1, Call.MAX_BLOCKS));
  }

  static Pile.Order orderOf(ConfNode.Fields step) {
    return step.get("order", "oldest").as(text -> Names.choose("order", text, Pile.Order.values()));
  }

  private static Distribution pauseOf(ConfNode.Fields step) {
    return step.get("pause", "none").as(Distributions::ofTimes);
  }

  private static Action.Plan onPile(
      ConfNode.Fields step, Amount amount, boolean needsBlock, PileCall call) {
    String name = pileOf(step);
    Distribution pause = pauseOf(step);
    return thread -> {
      Pile pile = thread.pile(name);
      Countdown calls = new Countdown(amount, thread.random);
      return next -> {
        if ((needsBlock && pile.size() == 0) || !calls.next(pile.size())) {
          return calls.stop();
        }
        call.make(thread, pile, next);
        thread.pauseAfterwards(pause);
        return true;
      };
    };
  }

  private static Action.Plan allocateMortals(ConfNode.Fields step, Amount amount, int site) {
    if (step.has("pile")) {
      throw step.get("pile").bad("blocks with a lifetime free themselves, and go in no pile");
    }
    BlockRequest request = BlockRequest.read(step, site);
    Distribution lifetime = step.get("lifetime").as(Distributions::ofCounts);
    Distribution pause = pauseOf(step);
    return thread -> {
      ExpiringBlocks expiring = thread.hold(new ExpiringBlocks(lifetime, thread.random));
      Countdown births = new Countdown(amount, thread.random);
      return next -> {
        if (expiring.takeDead(next.block)) {
          thread.call(next, CallKind.FREE, 0, 0);
        } else if (births.next(0)) {
          thread.allocate(next, request, expiring);
        } else {
          return false;
        }
        thread.pauseAfterwards(pause);
        return true;
      };
    };
  }

  private interface PileCall {
    void make(ScriptedThread thread, Pile pile, Step next);
  }
}
