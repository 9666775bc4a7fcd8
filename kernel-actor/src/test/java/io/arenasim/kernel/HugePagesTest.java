package io.arenasim.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Architecture;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Platform;
import org.junit.jupiter.api.Test;

class HugePagesTest {
  private static final long HUGE = 2 << 20;
  private static final long HUGE_PAGES = HUGE / TestProcess.PAGE;
  private static final long SCAN_NS = 10_000_000_000L;

  private TestProcess process = process(HugePageMode.ALWAYS, Limits.NONE);

  @Test
  void aFaultTakesTheWholeRangeAndLaterOnesAreFree() {
    long start = process.map(2 * HUGE);
    assertThat(start % HUGE).isZero();
    process.touch(start + 5000, 1);
    process.touch(start + HUGE - 1, 1);
    assertThat(process.kernel.usage())
        .returns(HUGE, Kernel.Usage::rssBytes)
        .returns(HUGE - 2 * TestProcess.PAGE, Kernel.Usage::hugePageBytes)
        .returns(1L, Kernel.Usage::pageFaults);
  }

  @Test
  void aBreakThatGrowsInSmallStepsGetsSmallPages() {
    process.touch(process.sbrk(HUGE / 2), 1);
    process.touch(process.sbrk(HUGE / 2), 1);
    assertThat(process.rssPages()).isEqualTo(2);
  }

  @Test
  void inMadviseModeOnlyARangeThatAskedGetsOne() {
    process = process(HugePageMode.MADVISE, Limits.NONE);
    long start = process.map(2 * HUGE);
    process.enter(new Trap.AdviseHugePages(start + HUGE, HUGE));
    process.touch(start + HUGE - 1, 2);
    assertThat(process.rssPages()).isEqualTo(1 + HUGE_PAGES);
  }

  @Test
  void khugepagedUndoesTrimmingEightRangesAtATime() {
    long start = process.map(11 * HUGE);
    for (long range = start; range < start + 10 * HUGE; range += HUGE) {
      process.touch(range, 1);
      process.enter(new Trap.Madvise(range + TestProcess.PAGE, HUGE - TestProcess.PAGE));
    }
    process.kernel.advanceTo(SCAN_NS - 1);
    assertThat(process.rssPages()).isEqualTo(10);
    process.kernel.advanceTo(SCAN_NS);
    assertThat(process.rssPages()).isEqualTo(8 * HUGE_PAGES + 2);
    process.kernel.advanceTo(Long.MAX_VALUE);
    assertThat(process.rssPages()).as("an empty range stays empty").isEqualTo(10 * HUGE_PAGES);
  }

  @Test
  void nearTheMemoryLimitAFaultMakesDoWithASmallPage() {
    process = process(HugePageMode.ALWAYS, HUGE + HUGE / 2);
    long start = process.map(2 * HUGE);
    process.touch(start + HUGE - 1, 2);
    process.kernel.advanceTo(SCAN_NS);
    assertThat(process.rssPages()).isEqualTo(HUGE_PAGES + 1);
    assertThat(process.death()).isNull();
  }

  private static TestProcess process(HugePageMode mode, long memoryLimitBytes) {
    return new TestProcess(
        new Platform(Architecture.X86_64, TestProcess.PAGE, mode, true),
        new Limits(Limits.NONE, Limits.NONE, memoryLimitBytes));
  }
}
