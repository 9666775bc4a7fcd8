package io.arenasim.workloads.generator;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.steps.Action;
import io.arenasim.workloads.generator.steps.StepReader;
import java.util.Arrays;
import java.util.List;

/**
 * Workers that follow the same steps.
 *
 * @param threads how many they are; zero if they take a {@code share} of what other groups leave
 */
record Group(List<Action.Plan> steps, StepReader uses, int threads, int share, String place) {
  static Group read(ConfNode.Fields group, StepReader reader) {
    group.only(List.of("steps", "threads", "share"));
    if (group.has("threads") && group.has("share")) {
      throw group.bad("give 'threads' or 'share', not both");
    }
    return new Group(
        reader.read(group.get("steps")),
        reader,
        group.has("threads") ? (int) group.get("threads").count(1, Call.MAX_THREADS) : 0,
        group.has("threads") ? 0 : (int) group.get("share", "1").count(1, Call.MAX_THREADS),
        group.place());
  }

  /**
   * How many of {@code workers}, who are no fewer than the groups, each group gets: one to begin
   * with, then up to its fixed number, then by shares.
   */
  static int[] deal(List<Group> groups, int workers) {
    int[] counts = new int[groups.size()];
    Arrays.fill(counts, 1);
    for (int dealt = counts.length; dealt < workers; dealt++) {
      int neediest = 0;
      for (int index = 1; index < counts.length; index++) {
        if (groups.get(index).need(counts[index]) > groups.get(neediest).need(counts[neediest])) {
          neediest = index;
        }
      }
      if (groups.get(neediest).need(counts[neediest]) == 0) {
        throw new BadInputException(
            "the groups' own 'threads' add up to " + dealt + ", not " + workers);
      }
      counts[neediest]++;
    }
    return counts;
  }

  private long need(int count) {
    return count < threads ? Long.MAX_VALUE : ((long) share << 32) / count;
  }
}
