package io.arenasim.kernel;

import static io.arenasim.kernel.TestProcess.EINVAL;
import static io.arenasim.kernel.TestProcess.ENOMEM;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

/** System calls on ranges that Linux refuses change nothing. */
class BadRangeTest {
  private final TestProcess process = new TestProcess();
  private final long start = process.map(2 * PAGE);

  @Test
  void anAddressWithinAPageIsInvalid() {
    process.touch(start, 2 * PAGE);
    assertThat(process.enter(new Trap.Mprotect(start + 1, PAGE, Mapping.NONE))).isEqualTo(EINVAL);
    assertThat(process.enter(new Trap.Madvise(start + 1, PAGE))).isEqualTo(EINVAL);
    assertThat(process.rssPages()).isEqualTo(2);
    assertThat(process.mappedPages()).containsExactly(2L);
  }

  @Test
  void protectingNoBytesSucceeds() {
    assertThat(process.enter(new Trap.Mprotect(start, 0, Mapping.NONE))).isZero();
    assertThat(process.touch(start, 1)).isEqualTo(1);
  }

  @Test
  void aRangeBeyondTheAddressSpaceHasNoMemory() {
    assertThat(process.enter(new Trap.Mprotect(start, 1L << 47, Mapping.NONE))).isEqualTo(ENOMEM);
    assertThat(process.touch(start, 1)).isEqualTo(1);
  }
}
