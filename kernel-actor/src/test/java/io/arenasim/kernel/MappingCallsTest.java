package io.arenasim.kernel;

import static io.arenasim.kernel.TestProcess.EFAULT;
import static io.arenasim.kernel.TestProcess.EINVAL;
import static io.arenasim.kernel.TestProcess.ENOMEM;
import static io.arenasim.kernel.TestProcess.MACHINE;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class MappingCallsTest {
  private final TestProcess process = new TestProcess();

  @Test
  void mappingsGoFromTheTopDownIntoTheHighestGapThatFits() {
    long first = process.map(2 * PAGE);
    long second = process.map(1);
    assertThat(first).isLessThan(1L << 47);
    assertThat(second).isEqualTo(first - PAGE);
    process.enter(new Trap.Munmap(first, 2 * PAGE));
    assertThat(process.map(3 * PAGE)).isEqualTo(second - 3 * PAGE);
    assertThat(process.map(PAGE)).isEqualTo(first + PAGE);
  }

  @Test
  void aHintIsTakenOnlyWhereItIsFree() {
    long hint = 1L << 32;
    assertThat(process.mapAt(hint + 5, PAGE, false)).isEqualTo(hint);
    assertThat(process.mapAt(hint, PAGE, false)).isGreaterThan(hint + PAGE);
  }

  @Test
  void aFixedMappingReplacesWhatWasThere() {
    long start = process.map(3 * PAGE);
    process.enter(new Trap.Write(start, 3 * PAGE, 7));
    assertThat(process.mapAt(start + PAGE, PAGE, true)).isEqualTo(start + PAGE);
    assertThat(process.rssPages()).isEqualTo(2);
    assertThat(process.enter(new Trap.Peek(start + PAGE - 4))).isEqualTo(0x07070707L);
  }

  @Test
  void badArgumentsGetLinuxsErrors() {
    assertThat(process.map(0)).isEqualTo(EINVAL);
    assertThat(process.map(-1)).isEqualTo(ENOMEM);
    assertThat(process.map(1L << 47, Mapping.NONE, Mapping.Kind.PRIVATE_ANONYMOUS))
        .isEqualTo(ENOMEM);
    assertThat(process.mapAt((1L << 32) + 1, PAGE, true)).isEqualTo(EINVAL);
    assertThat(process.mapAt(0, PAGE, true)).isEqualTo(Errno.EPERM.result());
    assertThat(process.enter(new Trap.Munmap(1, PAGE))).isEqualTo(EINVAL);
    assertThat(process.enter(new Trap.Munmap(PAGE, 0))).isEqualTo(EINVAL);
    assertThat(process.enter(new Trap.Mremap(1L << 32, PAGE, 2 * PAGE))).isEqualTo(EFAULT);
    assertThat(process.enter(new Trap.Mprotect(1L << 32, PAGE, 0))).isEqualTo(ENOMEM);
    assertThat(process.enter(new Trap.Madvise(1L << 32, PAGE))).isEqualTo(ENOMEM);
    assertThat(process.mappedPages()).isEmpty();
  }

  @Test
  void moreThanTheMachineHasCanBeReservedButNotMadeWritable() {
    long bytes = MACHINE.memoryBytes() + PAGE;
    assertThat(process.map(bytes)).isEqualTo(ENOMEM);
    long start = process.map(bytes, Mapping.NONE, Mapping.Kind.PRIVATE_ANONYMOUS);
    assertThat(process.enter(new Trap.Mprotect(start, bytes, Mapping.READ_WRITE)))
        .isEqualTo(ENOMEM);
  }

  @Test
  void unmappingTheMiddleLeavesBothEnds() {
    long start = process.map(6 * PAGE);
    process.touch(start, 6 * PAGE);
    assertThat(process.enter(new Trap.Munmap(start + PAGE, PAGE + 1))).isZero();
    assertThat(process.mappedPages()).containsExactly(1L, 3L);
    assertThat(process.rssPages()).isEqualTo(4);
  }

  @Test
  void mremapShrinksAndGrowsInPlaceWhenItCan() {
    long start = process.map(4 * PAGE);
    process.touch(start, 4 * PAGE);
    assertThat(process.enter(new Trap.Mremap(start, 4 * PAGE, PAGE))).isEqualTo(start);
    assertThat(process.enter(new Trap.Mremap(start, PAGE, 3 * PAGE))).isEqualTo(start);
    assertThat(process.mappedPages()).containsExactly(3L);
    assertThat(process.rssPages()).isOne();
  }

  @Test
  void mremapMovesPagesAndTheirContentsWithoutFaults() {
    process.map(PAGE, Mapping.NONE, Mapping.Kind.PRIVATE_ANONYMOUS);
    long start = process.map(2 * PAGE);
    process.enter(new Trap.Write(start + PAGE, 1, 9));
    long moved = process.enter(new Trap.Mremap(start, 2 * PAGE, 5 * PAGE));
    assertThat(moved).isEqualTo(start - 5 * PAGE);
    assertThat(process.enter(new Trap.Peek(moved + PAGE))).isEqualTo(9);
    assertThat(process.touch(moved + PAGE, 1)).isZero();
    assertThat(process.rssPages()).isOne();
  }

  @Test
  void mprotectSplitsAMappingAndJoinsItAgain() {
    long start = process.map(4 * PAGE);
    process.enter(new Trap.Mprotect(start + PAGE, PAGE, Mapping.READ));
    assertThat(process.mappedPages()).containsExactly(1L, 1L, 2L);
    process.enter(new Trap.Mprotect(start + PAGE, PAGE, Mapping.READ_WRITE));
    assertThat(process.mappedPages()).containsExactly(4L);
  }

  @Test
  void madviseDropsPagesButKeepsThemMapped() {
    long start = process.map(4 * PAGE);
    process.enter(new Trap.Write(start, 4 * PAGE, 1));
    process.enter(new Trap.Madvise(start, 3 * PAGE));
    assertThat(process.rssPages()).isOne();
    assertThat(process.enter(new Trap.Peek(start))).isZero();
    assertThat(process.touch(start, 4 * PAGE)).isEqualTo(3);
  }

  @Test
  void callsAtTheSameTimeAreServedOneAfterTheOther() {
    long firstNs = process.kernel.enter(new Trap.Sbrk(8), 100).elapsedNs();
    assertThat(process.kernel.enter(new Trap.Sbrk(8), 100).elapsedNs()).isEqualTo(2 * firstNs);
    assertThat(process.kernel.usage().lockWaitNs()).isEqualTo(firstNs).isPositive();
  }
}
