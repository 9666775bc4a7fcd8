package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.machine.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What no real build here can show. The expected values follow from glibc's history. */
class UncheckedPlatformsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.17 | brk+0x10 | arena1.0+0x8c0",
        "2.25 | brk+0x10 | arena1.0+0x8c0",
        "2.27 | brk+0x260 | arena1.0+0xb20",
        "rhel-8 | brk+0x2a0 | arena1.0+0xb60",
        "2.39 | brk+0x2a0 | arena1.0+0xb70",
        "2.42 | brk+0x310 | arena1.0+0xbe0"
      })
  void mallocsOwnRecordsComeBeforeTheFirstBlocks(String glibc, String main, String thread)
      throws IOException {
    assertThat(list("0 malloc 1 24;1 malloc 2 24", "glibc", glibc))
        .containsExactly("1 " + main + " 24", "2 " + thread + " 24");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.21 | 500000 | true",
        "2.22 | 60000 | true",
        "2.22 | 70000 | false",
        "2.23 | 70000 | true",
        "2.23 | 500000 | false"
      })
  void theTrimThresholdOfAThreadHeapChangedTwice(String glibc, int threshold, boolean shrinks)
      throws IOException {
    // The top comes to about 75,000 bytes, of which 65,536 lie beyond the pad.

    String calls =
        "0 malloc 0 1;0 mallopt M_TOP_PAD 8192;0 mallopt M_TRIM_THRESHOLD "
            + threshold
            + ";1 malloc 1 66000;1 free 1;0 stats";
    long heapBytes = figure(list(calls, "glibc", glibc), "arena") - 135168;
    assertThat(heapBytes).isEqualTo(shrinks ? 12288 : 77824);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"2.22 | arena1", "2.23 | brk"})
  void anArenaStillInUseWasOnceOfferedToANewThread(String glibc, String arena) throws IOException {
    String calls = "0 malloc 0 8;1 malloc 1 8;2 malloc 2 8;3 malloc 3 8;3 exit;4 malloc 4 8";
    assertThat(list(calls, "glibc", glibc, "arena_max", "2").get(4)).startsWith("4 " + arena);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.36 | 2 brk+0x2c0 24",
        "2.37 | 2 brk+0x2c0 24",
        "2.39 | 2 brk+0x2c0 24",
        "2.41 | 2 brk+0x2a0 24"
      })
  void callocTakesFromTcacheOnlyFrom241(String glibc, String line) throws IOException {
    assertThat(list("0 malloc 1 24;0 free 1;0 calloc 2 1 24", "glibc", glibc)).endsWith(line);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"2.42 | 3000", "2.43 | 2504"})
  void aLargeTcacheBinOnceServedAnyChunkThatWasBigEnough(String glibc, int usableBytes)
      throws IOException {
    String calls = "0 malloc 1 3000;0 malloc 2 8;0 free 1;0 malloc 3 2500";
    assertThat(list(calls, "glibc", glibc, "tcache_max", "8192").get(2))
        .endsWith(" " + usableBytes);
  }

  @Test
  void anI386AlignedToEightBytesBefore226() throws IOException {
    assertThat(list("0 malloc 1 1;0 malloc 2 13;0 malloc 3 1", "glibc", "2.17", "arch", "i386"))
        .containsExactly("1 brk+0x8 12", "2 brk+0x18 20", "3 brk+0x30 12");
  }

  @Test
  void anI386RunsOutOfAddressSpaceBefore3GiB() throws IOException {
    StringBuilder calls = new StringBuilder("0 malloc 0 1");
    IntStream.rangeClosed(1, 13).forEach(id -> calls.append(";0 malloc " + id + " " + (256 << 20)));
    List<String> lines = list(calls + ";0 free 3;0 malloc 14 " + (256 << 20), "arch", "i386");
    assertThat(lines.subList(1, 11)).allMatch(line -> line.contains("mmap"));
    assertThat(lines.subList(11, 14)).containsExactly("11 null", "12 null", "13 null");
    assertThat(lines.get(14)).startsWith("14 mmap");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"4K | 200688 | 135168", "16K | 212976 | 147456", "64K | 262128 | 196608"})
  void mappingsAndTheBreakAreWholePages(String size, long mappedBytes, long breakBytes)
      throws IOException {
    List<String> lines = list("0 malloc 1 200000;0 stats", "arch", "aarch64", "page-size", size);
    assertThat(lines.get(0)).isEqualTo("1 mmap+0x10 " + mappedBytes);
    assertThat(figure(lines, "arena")).isEqualTo(breakBytes);
    assertThat(figure(lines, "rss")).isEqualTo(mappedBytes + 16 + Platform.parsePageBytes(size));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"bump | 1 brk+0x4 12", "implicit-list | 1 brk+0x8 12", "best-fit | 1 brk+0x14 12"})
  void theTextbookAllocatorsFollowTheWordSize(String allocator, String line) throws IOException {
    assertThat(list("0 malloc 1 9", "arch", "i386", "allocator", allocator)).containsExactly(line);
  }

  @Test
  void khugepagedFillsATrimmedHeapDuringAPause() throws IOException {
    String calls = "0 malloc 0 1;0 mallopt M_MMAP_MAX 0;1 malloc 1 3000000;1 free 1;0 stats";
    long trimmedBytes = figure(list(calls, "thp", "always"), "rss");
    long laterBytes = figure(list(calls + " @11000000000", "thp", "always"), "rss");
    assertThat(trimmedBytes).isLessThan(200_000);
    assertThat(laterBytes).isEqualTo((2 << 20) + 4096);
  }

  private List<String> list(String calls, String... keysAndValues) throws IOException {
    return Scenario.of(calls, keysAndValues).model(folder);
  }

  /** From the {@code stats} line that ends a listing. */
  private static long figure(List<String> lines, String name) {
    return Long.parseLong(
        lines.get(lines.size() - 1).replaceFirst(".* " + name + "=(\\d+).*", "$1"));
  }
}
