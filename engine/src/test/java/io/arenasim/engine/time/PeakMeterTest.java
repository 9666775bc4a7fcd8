package io.arenasim.engine.time;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class PeakMeterTest {
  private static final int THREADS = 4;

  @Property(seed = "2", tries = 100)
  void thePeakIsThatOfAllThreadsChangesInTimeOrder(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    PeakMeter meter = new PeakMeter();
    TreeMap<Long, Long> changes = new TreeMap<>();
    List<LiveChanges.Log> logs = Stream.generate(LiveChanges.Log::new).limit(THREADS).toList();
    long[] clocksNs = new long[THREADS];
    int usualGapNs = 10 << random.nextInt(10);
    for (int stretch = 0; stretch < 60; stretch++) {
      int thread = random.nextInt(THREADS);
      for (int call = random.nextInt(30); call > 0; call--) {
        clocksNs[thread] += random.nextInt(random.nextInt(200) == 0 ? 70_000 : usualGapNs);
        long most = random.nextInt(50) == 0 ? 70_000 : 100;
        long bytes = random.nextLong(-most, most);
        logs.get(thread).add(clocksNs[thread], bytes);
        changes.merge(clocksNs[thread], bytes, Long::sum);
      }
      meter.add(logs.get(thread).drain());
      meter.settle(LongStream.of(clocksNs).min().orElseThrow());
    }
    meter.settle(Turn.NEVER);

    long sum = 0;
    long peak = 0;
    for (long change : changes.values()) {
      sum += change;
      peak = Math.max(peak, sum);
    }
    assertThat(meter.peak()).isEqualTo(peak);
  }

  @Test
  void aChangeThatComesTooLateFailsLoudly() {
    PeakMeter meter = new PeakMeter();
    LiveChanges.Log log = new LiveChanges.Log();
    log.add(99, 1);
    meter.settle(100);

    assertThatThrownBy(() -> meter.add(log.drain())).hasMessageContaining("at 99 ns");
  }

  @Test
  void aRunOfShortEntriesIsLoggedAsItsChangesWouldBe() {
    LiveChanges.Log inOne = new LiveChanges.Log();
    int[] entries = {LiveChanges.shortEntry(5, 100), LiveChanges.shortEntry(30_000, -70), 0};
    inOne.addAll(1L << 40, entries, 2, 30_005);
    inOne.add((1L << 40) + 30_006, 1);
    LiveChanges.Log singly = new LiveChanges.Log();
    singly.add((1L << 40) + 5, 100);
    singly.add((1L << 40) + 30_005, -70);
    singly.add((1L << 40) + 30_006, 1);

    assertThat(inOne.drain().entries()).isEqualTo(singly.drain().entries());
  }
}
