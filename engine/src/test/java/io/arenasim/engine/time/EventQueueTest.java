package io.arenasim.engine.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

class EventQueueTest {
  @Property(seed = "1", tries = 200)
  void threadsComeByTimeAndThenByNumberEvenFromAnotherQueue(
      @ForAll List<@IntRange(max = 20) Integer> timesNs) {
    EventQueue first = new EventQueue();
    for (int thread = timesNs.size() - 1; thread >= 0; thread--) {
      first.add(timesNs.get(thread), thread);
    }
    EventQueue second = new EventQueue();
    second.addAll(first.drain());

    List<Integer> order = new ArrayList<>();
    for (; second.firstNs() != Turn.NEVER; second.removeFirst()) {
      order.add(second.firstThread());
    }

    assertThat(order)
        .isEqualTo(
            IntStream.range(0, timesNs.size())
                .boxed()
                .sorted(Comparator.comparing(timesNs::get))
                .toList());
    assertThat(first.firstNs()).isEqualTo(Turn.NEVER);
  }

  @Property(seed = "1", tries = 200)
  void replacingTheFirstIsRemovingAndAdding(
      @ForAll @IntRange(min = 1, max = 20) int threads,
      @ForAll List<@IntRange(max = 9) Integer> delaysNs) {
    EventQueue fast = new EventQueue();
    EventQueue plain = new EventQueue();
    for (int thread = 0; thread < threads; thread++) {
      fast.add(0, thread);
      plain.add(0, thread);
    }
    for (int delayNs : delaysNs) {
      Turn first = plain.first();
      plain.removeFirst();
      assertThat(fast.first()).isEqualTo(first);
      assertThat(fast.second().atNs()).isEqualTo(plain.firstNs());
      assertThat(threads == 1 || fast.second().equals(plain.first())).isTrue();
      plain.add(first.atNs() + delayNs, first.thread());
      fast.replaceFirst(first.atNs() + delayNs, first.thread());
    }
  }
}
