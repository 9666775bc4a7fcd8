package io.arenasim.workloads.generator.steps;

import io.arenasim.traces.Call;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.stacks.CodeLocation;
import java.util.List;
import java.util.function.IntFunction;

/** Makes a site of each step. Its callers are the steps and the group that it stands in. */
public final class StepSites {
  public final CallStacks stacks = new CallStacks();
  private int current = Call.NO_SITE;

  /** Gives {@code reader} a new site, which is the caller of those that it makes in turn. */
  public <T> T within(String frame, IntFunction<T> reader) {
    int caller = current;
    current = stacks.size() + 1;
    stacks.define(current, caller, CodeLocation.named(List.of(frame)));
    T read = reader.apply(current);
    current = caller;
    return read;
  }
}
