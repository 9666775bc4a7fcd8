package io.arenasim.kernel;

import static io.arenasim.kernel.Limits.NONE;
import static io.arenasim.kernel.TestProcess.ENOMEM;
import static io.arenasim.kernel.TestProcess.MACHINE;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Cost;
import org.junit.jupiter.api.Test;

class LimitsTest {
  @Test
  void theAddressSpaceLimitCountsEveryMapping() {
    TestProcess process = new TestProcess(new Limits(4 * PAGE, NONE, NONE));
    long start = process.map(3 * PAGE, Mapping.NONE, Mapping.Kind.SHARED_FILE);
    assertThat(process.sbrk(PAGE + 1)).isEqualTo(ENOMEM);
    assertThat(process.sbrk(PAGE)).isPositive();
    assertThat(process.map(1)).isEqualTo(ENOMEM);
    assertThat(process.enter(new Trap.Mremap(start, 3 * PAGE, 4 * PAGE))).isEqualTo(ENOMEM);
    assertThat(process.mapAt(start, 2 * PAGE, true)).isEqualTo(start);
  }

  @Test
  void theDataLimitCountsTheBreakAndPrivateWritableMappings() {
    TestProcess process = new TestProcess(new Limits(NONE, 3 * PAGE, NONE));
    assertThat(process.map(9 * PAGE, Mapping.READ_WRITE, Mapping.Kind.SHARED_ANONYMOUS))
        .isPositive();
    long reserved = process.map(9 * PAGE, Mapping.NONE, Mapping.Kind.PRIVATE_ANONYMOUS);
    process.sbrk(1);
    process.map(PAGE, Mapping.READ_WRITE, Mapping.Kind.PRIVATE_FILE);
    assertThat(process.enter(new Trap.Mprotect(reserved, 2 * PAGE, Mapping.READ_WRITE)))
        .isEqualTo(ENOMEM);
    assertThat(process.enter(new Trap.Mprotect(reserved, PAGE, Mapping.READ_WRITE))).isZero();
    assertThat(process.sbrk(PAGE)).isEqualTo(ENOMEM);
  }

  @Test
  void theMemoryLimitLetsAllocationSucceedAndKillsAtTheFirstTouchBeyondIt() {
    TestProcess process = new TestProcess(new Limits(NONE, NONE, 4 * PAGE));
    long start = process.map(100 * PAGE);
    process.touch(start, 4 * PAGE);
    process.touch(start, PAGE);
    assertThat(process.death()).isNull();
    process.enter(new Trap.Madvise(start, PAGE));
    process.kernel.enter(new Trap.Touch(start, start + 50 * PAGE), 1_000_000);
    assertThat(process.rssPages()).isEqualTo(4);
    assertThat(process.death())
        .isEqualTo(new Death(Death.Cause.OOM, "", 1_000_000 + MACHINE.ns(Cost.PAGE_FAULT)));
  }
}
