package io.arenasim.engine.time;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class EventLoopTest {
  @Property(seed = "1", tries = 200)
  void threadsResumeByTimeAndThenByNumber(@ForAll List<@IntRange(max = 20) Integer> timesNs) {
    List<Integer> resumed = new ArrayList<>();
    EventLoop eventLoop = new EventLoop(64, (thread, nowNs) -> resumed.add(thread));
    for (int thread = timesNs.size() - 1; thread >= 0; thread--) {
      eventLoop.wake(thread, timesNs.get(thread));
    }
    eventLoop.runUntil(21);
    assertThat(resumed)
        .isEqualTo(
            IntStream.range(0, timesNs.size())
                .boxed()
                .sorted(Comparator.comparing(timesNs::get))
                .toList());
    assertThat(eventLoop.nextNs()).isEqualTo(Long.MAX_VALUE);
  }

  @Test
  void nobodyPassesAThreadThatAwaitsItsTurn() {
    List<String> log = new ArrayList<>();
    EventLoop[] eventLoop = new EventLoop[1];
    eventLoop[0] =
        new EventLoop(
            1000,
            (thread, nowNs) -> {
              if (thread == 1) {
                eventLoop[0].awaitTurn(1, 500);
              }
              log.add(thread + " until " + eventLoop[0].horizonNs());
            });
    eventLoop[0].wake(1, 0);
    eventLoop[0].wake(2, 100);
    eventLoop[0].wake(3, 600);
    eventLoop[0].runUntil(1200);
    assertThat(log).containsExactly("2 until 500", "1 until 1000", "3 until 1200");
  }

  @Property(seed = "2", tries = 100)
  void thePeakIsThatOfTheChangesInTimeOrder(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    PeakMeter meter = new PeakMeter(256);
    TreeMap<Long, Long> changes = new TreeMap<>();
    long nowNs = 0;
    for (int i = 0; i < 500; i++) {
      nowNs += random.nextInt(10) == 0 ? random.nextInt(1000) : random.nextInt(3);
      meter.settle(nowNs);
      long atNs = nowNs + random.nextInt(256);
      long change = random.nextInt(-100, 101);
      meter.add(atNs, change);
      changes.merge(atNs, change, Long::sum);
    }
    meter.settle(nowNs + 256);
    long sum = 0;
    long peak = 0;
    for (long change : changes.values()) {
      sum += change;
      peak = Math.max(peak, sum);
    }
    assertThat(meter.peak()).isEqualTo(peak);
  }
}
