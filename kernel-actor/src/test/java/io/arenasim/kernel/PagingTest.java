package io.arenasim.kernel;

import static io.arenasim.kernel.TestProcess.EFAULT;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Platform;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PagingTest {
  private final TestProcess process = new TestProcess();

  @Test
  void aPageFaultsOnceAndOnlyWhenTouched() {
    long start = process.map(10 * PAGE);
    assertThat(process.rssPages()).isZero();
    assertThat(process.touch(start + PAGE - 1, 2)).isEqualTo(2);
    assertThat(process.touch(start, 3 * PAGE)).isOne();
    process.enter(new Trap.Munmap(start, 10 * PAGE));
    assertThat(process.kernel.usage().pageFaults()).isEqualTo(3);
    assertThat(process.kernel.usage().peakRssBytes()).isEqualTo(3 * PAGE);
  }

  @ParameterizedTest
  @CsvSource({"PRIVATE_ANONYMOUS,0", "SHARED_ANONYMOUS,2", "PRIVATE_FILE,2", "SHARED_FILE,2"})
  void readingCostsMemoryUnlessThePageOfZerosServes(Mapping.Kind kind, long pages) {
    process.enter(new Trap.Read(process.map(2 * PAGE, Mapping.READ, kind), 2 * PAGE));
    assertThat(process.rssPages()).isEqualTo(pages);
    assertThat(process.death()).isNull();
  }

  @Test
  void aWriteGoesAsFarAsItMayAndDiesThere() {
    long start = process.map(2 * PAGE);
    process.enter(new Trap.Mprotect(start + PAGE, PAGE, Mapping.READ));
    process.enter(new Trap.Write(start, -1, 1));
    assertThat(process.rssPages()).isOne();
    assertThat(process.death())
        .hasToString(
            "killed by SIGSEGV: a write to protected memory at 0x%x".formatted(start + PAGE));
  }

  @Test
  void aDeadProcessStaysAsItDied() {
    long start = process.map(PAGE);
    process.enter(new Trap.Read(0, 1));
    process.enter(new Trap.Abort("too late"));
    process.enter(new Trap.Munmap(start, PAGE));
    assertThat(process.mappedPages()).containsExactly(1L);
    assertThat(process.death()).hasToString("killed by SIGSEGV: a read of unmapped memory at 0x0");
  }

  @Test
  void aBadBufferShortensOrFailsASystemCallAndKillsNobody() {
    long start = process.map(PAGE, Mapping.READ, Mapping.Kind.PRIVATE_ANONYMOUS);
    assertThat(process.enter(new Trap.Transfer(start, 8, true))).isEqualTo(EFAULT);
    assertThat(process.enter(new Trap.Transfer(start + 96, 2 * PAGE, false))).isEqualTo(4000);
    assertThat(process.enter(new Trap.Transfer(start, -1, false))).isEqualTo(EFAULT);
    assertThat(process.enter(new Trap.Transfer(0, 0, true))).isZero();
    assertThat(process.death()).isNull();
  }

  @Test
  void contentsReadBackAsPlainBytesWould() {
    ByteBuffer plain = ByteBuffer.allocate(128).order(java.nio.ByteOrder.LITTLE_ENDIAN);
    Contents contents = new Contents();
    SplittableRandom random = new SplittableRandom(1);
    for (int step = 0; step < 5000; step++) {
      int at = random.nextInt(100);
      if (random.nextBoolean()) {
        long word = random.nextLong();
        plain.putLong(at, word);
        contents.store(at, word, Long.BYTES);
      } else {
        int end = at + random.nextInt(28);
        int value = random.nextInt(2) * 200;
        Arrays.fill(plain.array(), at, end, (byte) value);
        contents.fill(at, end, value);
      }
      int probe = random.nextInt(120);
      assertThat(contents.load(probe)).isEqualTo(plain.getLong(probe));
    }
  }

  @Test
  void aPageSetCountsAsABitSetDoesAcrossItsRegions() {
    long base = (64L << 20) - 200 * PAGE;
    PageSet pages = new PageSet(Platform.X86_64);
    BitSet plain = new BitSet();
    SplittableRandom random = new SplittableRandom(2);
    for (int step = 0; step < 3000; step++) {
      int from = random.nextInt(300);
      int to = from + 1 + random.nextInt(130);
      long present = plain.get(from, to).cardinality();
      long start = base + from * PAGE + random.nextInt(2000);
      long end = base + to * PAGE - random.nextInt(2000);
      boolean adds = random.nextBoolean();
      plain.set(from, to, adds);
      assertThat(adds ? pages.add(start, end) : pages.remove(start, end))
          .isEqualTo(adds ? to - from - present : present);
      assertThat(pages.size()).isEqualTo(plain.cardinality());
    }
  }
}
