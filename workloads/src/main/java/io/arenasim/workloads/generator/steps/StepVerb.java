package io.arenasim.workloads.generator.steps;

import io.arenasim.workloads.generator.conf.ConfNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;

/** The kinds of step. A step is an object with one verb as a key, beside that verb's options. */
public enum StepVerb {
  ALLOCATE("size", "call", "align", "lifetime", "pile", "pause"),
  CHURN("size", "call", "align", "slots", "pile", "pause"),
  RESIZE("size", "pile", "pause"),
  FREE("order", "pile", "pause"),
  TRIM,
  WORK,
  SLEEP,
  REPEAT("steps"),
  RESTART,
  SEND("count", "order", "limit", "pile"),
  RECEIVE("pile"),
  SWAP("count", "slots", "pile"),
  TURN("at-once", "steps"),
  MEET;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<String> options;

  StepVerb(String... options) {
    this.options = List.of(options);
  }

  /** The verb of {@code step}, whose other keys are checked against it. */
  static StepVerb of(ConfNode.Fields step) {
    List<StepVerb> verbs = new ArrayList<>();
    Set<String> anyKey = new HashSet<>();
    for (StepVerb verb : values()) {
      anyKey.addAll(verb.keys());
      if (step.has(verb.toString())) {
        verbs.add(verb);
      }
    }
    if (verbs.size() == 1) {
      step.only(verbs.get(0).keys());
      return verbs.get(0);
    }
    step.only(anyKey);
    throw step.bad(
        verbs.isEmpty()
            ? "a step needs one of " + Arrays.toString(values())
            : "each of " + verbs + " needs a step of its own, in braces");
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }

  private List<String> keys() {
    List<String> keys = new ArrayList<>(options);
    keys.add(toString());
    return keys;
  }
}
