package io.arenasim.kernel;

import static io.arenasim.kernel.TestProcess.BREAK;
import static io.arenasim.kernel.TestProcess.ENOMEM;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class BreakTest {
  private final TestProcess process = new TestProcess();

  @Test
  void theSystemCallReturnsTheBreakWhetherOrNotItMoved() {
    assertThat(process.enter(new Trap.Brk(0))).isEqualTo(BREAK);
    assertThat(process.enter(new Trap.Brk(BREAK + 100))).isEqualTo(BREAK + 100);
    assertThat(process.enter(new Trap.Brk(BREAK - 1))).isEqualTo(BREAK + 100);
    assertThat(process.enter(new Trap.Brk(-1))).isEqualTo(BREAK + 100);
    assertThat(process.mappedPages()).containsExactly(1L);
  }

  @Test
  void theWrappersTurnARefusalIntoEnomem() {
    assertThat(process.enter(new Trap.SetBreak(BREAK + 10))).isZero();
    assertThat(process.enter(new Trap.SetBreak(1L << 47))).isEqualTo(ENOMEM);
    assertThat(process.sbrk(20)).isEqualTo(BREAK + 10);
    assertThat(process.sbrk(Long.MAX_VALUE)).isEqualTo(ENOMEM);
    assertThat(process.sbrk(Long.MIN_VALUE)).isEqualTo(ENOMEM);
    assertThat(process.sbrk(0)).isEqualTo(BREAK + 30);
  }

  @Test
  void theBreakStopsAPageShortOfAMapping() {
    process.mapAt(BREAK + 4 * PAGE, PAGE, true);
    assertThat(process.sbrk(3 * PAGE + 1)).isEqualTo(ENOMEM);
    assertThat(process.sbrk(3 * PAGE)).isEqualTo(BREAK);
  }

  @Test
  void loweringTheBreakDropsWholePagesOnly() {
    process.touch(process.sbrk(3 * PAGE), 3 * PAGE);
    process.sbrk(-2 * PAGE + 1);
    assertThat(process.rssPages()).isEqualTo(2);
    process.sbrk(-PAGE - 1);
    assertThat(process.rssPages()).isZero();
    assertThat(process.mappedPages()).isEmpty();
  }

  @Test
  void askingSbrkForTheBreakIsNoSystemCall() {
    process.sbrk(0);
    process.sbrk(8);
    assertThat(process.kernel.usage().systemCalls()[Trap.Name.BRK.ordinal()]).isOne();
  }
}
