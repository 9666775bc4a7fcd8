package io.arenasim.workloads.generator;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.random.Distribution;
import io.arenasim.workloads.generator.steps.Action;
import io.arenasim.workloads.generator.steps.Amount;
import io.arenasim.workloads.generator.steps.BlockRequest;
import io.arenasim.workloads.generator.steps.Loop;
import io.arenasim.workloads.generator.steps.OwnSteps;
import io.arenasim.workloads.generator.steps.StepReader;
import io.arenasim.workloads.generator.steps.StepSites;
import io.arenasim.workloads.generator.steps.StepVerb;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** What main and each worker do, as an experiment file describes it. */
final class Script {
  private static final int MAX_GROUPS = 256;
  private static final Amount FOREVER = Amount.parse("forever");

  private static final Set<StepVerb> OWN_VERBS =
      Set.of(
          StepVerb.ALLOCATE,
          StepVerb.CHURN,
          StepVerb.RESIZE,
          StepVerb.FREE,
          StepVerb.WORK,
          StepVerb.SLEEP,
          StepVerb.REPEAT);

  private final String place;
  private final Map<String, Integer> numbers = new HashMap<>();
  private final StepSites sites = new StepSites();
  private final StepReader mainUses = new StepReader(numbers, sites, true);
  private final List<Group> groups = new ArrayList<>();
  private final List<Action.Plan> plans = new ArrayList<>();
  private final Map<Integer, Integer> parties = new HashMap<>();

  Script(ConfNode.Fields conf, int workers) {
    place = conf.place();
    plans.add(Loop.once(sites.within("main", site -> readMain(conf, site)), place));
    readGroups(conf);
    checkQueues();
    if (workers < groups.size()) {
      shareWorkers(workers);
    } else {
      int[] counts = conf.get("threads").as(unused -> Group.deal(groups, workers));
      for (int index = 0; index < counts.length; index++) {
        addWorkers(List.of(groups.get(index)), counts[index]);
      }
    }
  }

  String place() {
    return place;
  }

  CallStacks stacks() {
    return sites.stacks;
  }

  int workers() {
    return plans.size() - 1;
  }

  Action.Plan planOf(int thread) {
    return plans.get(thread);
  }

  int partiesTo(int barrier) {
    return parties.getOrDefault(barrier, 0);
  }

  /** Whether the workers have no step that concerns another thread. */
  boolean keepsWorkersApart() {
    return groups.stream().allMatch(group -> OWN_VERBS.containsAll(group.uses().verbs));
  }

  Budget.Kind budgetKind() {
    Set<StepVerb> verbs = groups.get(0).uses().verbs;
    if (groups.size() > 1
        || !Collections.disjoint(verbs, Set.of(StepVerb.SEND, StepVerb.TURN, StepVerb.MEET))) {
      return Budget.Kind.POOLED;
    }
    boolean sharesNothing =
        mainUses.verbs.isEmpty()
            && Collections.disjoint(verbs, Set.of(StepVerb.SWAP, StepVerb.TRIM, StepVerb.RESTART));
    return sharesNothing ? Budget.Kind.FIXED : Budget.Kind.EVEN;
  }

  /** Real programs allocate before they start a thread, so the main arena is main's. */
  private List<Action.Plan> readMain(ConfNode.Fields conf, int site) {
    BlockRequest first = new BlockRequest(CallKind.MALLOC, 0, new Distribution.Constant(32), site);
    List<Action.Plan> main = new ArrayList<>();
    main.add(OwnSteps.single((thread, next) -> thread.allocate(next, first, thread.pile(""))));
    if (conf.has("main")) {
      main.addAll(mainUses.read(conf.get("main")));
    }
    return main;
  }

  private void readGroups(ConfNode.Fields conf) {
    if (conf.has("workers") == conf.has("groups")) {
      throw conf.bad("an experiment needs one of 'workers', 'groups', 'preset' and 'trace'");
    }
    if (conf.has("workers")) {
      ConfNode steps = conf.get("workers");
      addGroup("workers", new ConfNode.Fields(steps.place(), Map.of("steps", steps)));
      return;
    }
    Map<String, ConfNode> named = conf.get("groups").fields().values();
    if (named.isEmpty() || named.size() > MAX_GROUPS) {
      throw conf.get("groups").bad("expected 1 to " + MAX_GROUPS + " groups");
    }
    named.forEach((name, group) -> addGroup("group " + name, group.fields()));
  }

  private void addGroup(String name, ConfNode.Fields group) {
    groups.add(
        sites.within(name, site -> Group.read(group, new StepReader(numbers, sites, false))));
  }

  private void checkQueues() {
    Map<String, ConfNode> sentTo = new LinkedHashMap<>(mainUses.sentTo);
    Map<String, ConfNode> receivedFrom = new LinkedHashMap<>();
    for (Group group : groups) {
      sentTo.putAll(group.uses().sentTo);
      receivedFrom.putAll(group.uses().receivedFrom);
    }
    checkMatched(receivedFrom, sentTo, "no step sends to the queue ");
    checkMatched(sentTo, receivedFrom, "no step receives from the queue ");
  }

  private static void checkMatched(
      Map<String, ConfNode> ends, Map<String, ConfNode> others, String cause) {
    ends.forEach(
        (name, mention) -> {
          if (!others.containsKey(name)) {
            throw mention.bad(cause + BadInputException.quote(name));
          }
        });
  }

  /** With too few workers, each follows the steps of several neighbouring groups in turn. */
  private void shareWorkers(int workers) {
    for (int worker = 0; worker < workers; worker++) {
      addWorkers(
          groups.subList(worker * groups.size() / workers, (worker + 1) * groups.size() / workers),
          1);
    }
  }

  private void addWorkers(List<Group> roles, int count) {
    List<Action.Plan> steps = new ArrayList<>();
    Set<Integer> barriers = new HashSet<>();
    for (Group role : roles) {
      steps.addAll(role.steps());
      barriers.addAll(role.uses().barriers);
    }
    barriers.forEach(barrier -> parties.merge(barrier, count, Integer::sum));
    plans.addAll(Collections.nCopies(count, Loop.of(FOREVER, steps, roles.get(0).place())));
  }
}
