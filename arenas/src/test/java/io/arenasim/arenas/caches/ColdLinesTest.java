package io.arenasim.arenas.caches;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.arenasim.engine.lock.Jitter;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColdLinesTest {
  private static final long HEAP = 0x7f12_3400_0000L;
  private static final Machine MACHINE = Machine.shipped().with(Cost.COLD_LINE, 200);

  private final ColdLines lines = new ColdLines(MACHINE, 2, new Jitter(1));

  @Test
  void aMissBringsItsNeighboursAlong() {
    assertThat(lines.waitNs(HEAP)).isPositive();
    assertThat(lines.waitNs(HEAP + 240)).isZero();
    assertThat(lines.waitNs(HEAP + 256)).isPositive();
    assertThat(lines.waitNs(HEAP)).isZero();
  }

  @ParameterizedTest
  @CsvSource({"1000, 0, 0.02", "11000, 0.4, 0.8", "200000, 0.99, 1"})
  void theLongerAQueueOfBlocksTheMoreOfThemAreCold(int blocks, double least, double most) {
    assertThat(coldShareOf(lines, blocks)).isBetween(least, most);
  }

  @Test
  void moreCoresKeepMoreLines() {
    assertThat(coldShareOf(new ColdLines(MACHINE, 16, new Jitter(1)), 11_000)).isLessThan(0.05);
  }

  @Test
  void anArenaHasAsMuchOfTheCachesAsOfTheMemory() {
    assertThat(coldShareOf(lines, 2750)).isLessThan(0.15);
    lines.share(10 << 20, 80 << 20);
    assertThat(coldShareOf(lines, 2750)).isGreaterThan(0.8);
  }

  @Test
  void theWaitsHaveTheProfilesMean() {
    assertThat(
            LongStream.range(0, 20_000)
                .map(block -> lines.waitNs(HEAP + block * 512))
                .average()
                .orElseThrow())
        .isCloseTo(200, withinPercentage(3));
  }

  /** Visits so many blocks in turn, and then again. */
  private static double coldShareOf(ColdLines lines, int blocks) {
    LongStream.range(0, blocks).forEach(block -> lines.waitNs(HEAP + block * 1024));
    long cold =
        LongStream.range(0, blocks).filter(block -> lines.waitNs(HEAP + block * 1024) > 0).count();
    return (double) cold / blocks;
  }
}
