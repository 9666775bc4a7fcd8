package io.arenasim.kernel.cores;

import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The tasks of a {@link RunQueue} that do not run. Their times must not change while here. */
final class WaitingTasks {
  private final TreeSet<Task> byDeadline =
      new TreeSet<>((a, b) -> compare(a.deadlineNs, b.deadlineNs, a, b));

  /** Those found to have had too much time, so that no search passes thousands of them again. */
  private final TreeSet<Task> setAside = new TreeSet<>((a, b) -> compare(a.usedNs, b.usedNs, a, b));

  void add(Task task) {
    byDeadline.add(task);
  }

  void remove(Task task) {
    if (!byDeadline.remove(task)) {
      setAside.remove(task);
    }
  }

  @Nullable Task any() {
    TreeSet<Task> tasks = byDeadline.isEmpty() ? setAside : byDeadline;
    return tasks.isEmpty() ? null : tasks.first();
  }

  @Nullable Task anyThat(Predicate<Task> fits) {
    return Stream.concat(byDeadline.stream(), setAside.stream())
        .filter(fits)
        .findFirst()
        .orElse(null);
  }

  /** Of those that have had no more than so much time, the one whose slice would end first. */
  @Nullable Task firstWithin(long usedNs) {
    while (!setAside.isEmpty() && setAside.first().usedNs <= usedNs) {
      byDeadline.add(setAside.pollFirst());
    }
    while (!byDeadline.isEmpty() && byDeadline.first().usedNs > usedNs) {
      setAside.add(byDeadline.pollFirst());
    }
    return byDeadline.isEmpty() ? null : byDeadline.first();
  }

  private static int compare(long firstNs, long secondNs, Task first, Task second) {
    return firstNs == secondNs
        ? Integer.compare(first.thread, second.thread)
        : Long.compare(firstNs, secondNs);
  }
}
