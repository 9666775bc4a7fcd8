package io.arenasim.workloads.generator.steps;

import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/** Reads the steps of main or of one group, and notes what they use. */
public final class StepReader {
  private static final int MAX_STEPS = 1000;

  public final Set<StepVerb> verbs = EnumSet.noneOf(StepVerb.class);
  public final Set<Integer> barriers = new HashSet<>();

  /** The queues that are sent to and received from, each with a step's mention of it. */
  public final Map<String, ConfNode> sentTo = new LinkedHashMap<>();

  public final Map<String, ConfNode> receivedFrom = new LinkedHashMap<>();

  private final Map<String, Integer> numbers;
  private final StepSites sites;
  private final boolean isMain;
  private int count;

  /** {@code numbers} gives each shared thing's name a number, the same for every reader. */
  public StepReader(Map<String, Integer> numbers, StepSites sites, boolean isMain) {
    this.sites = sites;
    this.numbers = numbers;
    this.isMain = isMain;
  }

  public List<Action.Plan> read(ConfNode steps) {
    if (steps.items().isEmpty() && !isMain) {
      throw steps.bad("needs at least one step");
    }
    List<Action.Plan> plans = new ArrayList<>();
    for (ConfNode step : steps.items()) {
      if (++count > MAX_STEPS) {
        throw step.bad("more than the limit of " + MAX_STEPS + " steps");
      }
      ConfNode.Fields fields = step.fields();
      plans.add(sites.within(nameOf(fields, plans.size() + 1), site -> step(fields, site)));
    }
    return plans;
  }

  /** By its place in its list, which unlike its line is the same in a copy of the file. */
  private static String nameOf(ConfNode.Fields step, int number) {
    return "step " + number + ": " + StepVerb.of(step);
  }

  private Action.Plan step(ConfNode.Fields step, int site) {
    StepVerb verb = StepVerb.of(step);
    ConfNode value = step.get(verb.toString());
    if (isMain && (verb == StepVerb.RESTART || verb == StepVerb.RECEIVE || verb == StepVerb.MEET)) {
      throw value.bad("is only for workers, which start after main's last step");
    }
    verbs.add(verb);
    return switch (verb) {
      case ALLOCATE -> OwnSteps.allocate(step, site);
      case CHURN -> OwnSteps.churn(step, site);
      case RESIZE -> OwnSteps.resize(step, site);
      case FREE -> OwnSteps.free(step);
      case TRIM -> OwnSteps.trim(step);
      case WORK -> OwnSteps.work(step);
      case SLEEP -> OwnSteps.sleep(step);
      case RESTART -> OwnSteps.restart(step);
      case REPEAT -> Loop.of(value.as(Amount::parse), read(step.get("steps")), value.place());
      case SEND -> SharedSteps.send(step, queue(value, sentTo));
      case RECEIVE -> SharedSteps.receive(step, queue(value, receivedFrom));
      case SWAP -> SharedSteps.swap(step, numberOf(value));
      case TURN -> SharedSteps.section(step, numberOf(value), read(step.get("steps")));
      case MEET -> {
        barriers.add(numberOf(value));
        yield SharedSteps.meet(numberOf(value));
      }
    };
  }

  private int queue(ConfNode name, Map<String, ConfNode> mentions) {
    mentions.putIfAbsent(name.text().toLowerCase(Locale.ROOT), name);
    return numberOf(name);
  }

  private int numberOf(ConfNode name) {
    return numbers.computeIfAbsent(name.text().toLowerCase(Locale.ROOT), unused -> numbers.size());
  }
}
