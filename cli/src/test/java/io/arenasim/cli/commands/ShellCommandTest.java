package io.arenasim.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.cli.Invocation;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ShellCommandTest {
  private static final String TRACE =
      "0 malloc 1 24\n1 calloc 2 3 800\n1 free 1\n0 realloc 2 5000\n1 exit\n0 trim 0\n0 stats\n";

  @TempDir Path folder;

  @Test
  void numbersBlocksAndPrintsOnlyTheListing() {
    Invocation shell = script("malloc 24\nfree 1\nmalloc 0x18\nthread 2\nmalloc 1K\nmalloc 9 8\n");

    assertThat(shell.out())
        .isEqualTo("1 brk+0x2a0 24\n2 brk+0x2a0 24\n3 arena1.0+0xb70 1032\n9 arena1.0+0xf80 24\n");
    assertThat(shell.status()).isZero();
  }

  @Test
  void readsAScriptHoweverItWasSaved() {
    String typed = "  MALLOC\t24 # first\r\n\r\nFree\u00a01\rBINS";

    assertThat(shell(typed.getBytes(UTF_16))).isEqualTo(script("malloc 24\nfree 1\nbins\n"));
  }

  @Test
  void aTracePipedInOrSteppedThroughGivesReplaysListing() throws IOException {
    String listing = Invocation.of("replay", trace()).out();

    assertThat(script(TRACE).out()).isEqualTo(listing).contains("stats arenas=2");
    assertThat(script("step\nstep 6\n", trace()).out().replaceAll("#.*\n", "")).isEqualTo(listing);
  }

  @Test
  void undoPutsATracesCallsBackInLine() throws IOException {
    Invocation shell = script("step 2\nmalloc 64\nundo 2\ncontinue\nstats\n", trace());

    String totals = Invocation.of("replay", trace()).out().replaceAll("(?s).*(stats)", "$1");
    assertThat(shell.out()).endsWith("Took back 2 calls.\nThe trace has ended.\n" + totals);
  }

  @Test
  void binsShowEachListInTheOrderThatMallocWillTakeIt() {
    String calls = "malloc 24\n".repeat(9) + "malloc 2000\nmalloc 200\n";
    String frees =
        IntStream.rangeClosed(1, 10)
            .mapToObj(id -> "free " + id + "\n")
            .collect(Collectors.joining());

    assertThat(script(calls + frees + "bins\n").out())
        .containsPattern("tcache bin 0 +7 x 32 +brk\\+0x360 \\(was 7\\) -> brk\\+0x340 \\(was 6\\)")
        .containsPattern("fastbin 0 +2 x 32 +brk\\+0x3a0 \\(was 9\\) -> brk\\+0x380 \\(was 8\\)\n")
        .containsPattern("unsorted bin +1 x 2016 +brk\\+0x3c0 \\(was 10\\)");
  }

  @Test
  void heapAndChunkShowNeighboursAndFlags() {
    String out = script("malloc 2000\nmalloc 24\nfree 1\nheap\nchunk 2\nchunk 1\n").out();

    assertThat(out)
        .containsPattern("brk\\+0x2a0 +2016 +free, in the unsorted bin \\(was 1\\)")
        .containsPattern("brk\\+0xa80 +32 +block 2, 24 bytes")
        .containsSubsequence("size field  0x20\n", "block 1 was freed", "0x7e1 PREV_INUSE");
  }

  @ParameterizedTest
  @EnumSource
  void everyAllocatorsHeapHasBlocksWhereMallocPutThem(AllocatorKind allocator) {
    String out = script("malloc 40\nmalloc 40\nheap\n", "--allocator", allocator).out();

    String place = out.lines().toList().get(1).split(" ", -1)[1];
    assertThat(out).containsPattern(Pattern.quote(place) + " +\\d+ +block 2, 40 bytes");
  }

  @Test
  void aTcacheShowsWhichArenaEachChunkCameFrom() {
    String out = script("malloc 8\n3 malloc 2 8\nfree 2\nbins\narenas\nmaps\n").out();

    assertThat(out)
        .containsPattern("thread 0's tcache\n.* arena1.0\\+0xb70 \\(was 2\\)")
        .containsPattern("\n  1 +1 +135168 .* 3\n")
        .containsPattern("\n[0-9a-f]{12}-[0-9a-f]{12} rw-p 00000000 00:00 0 {26}\\[heap]\n")
        .contains("---p", "[anon:arena1.0]");
  }

  @Test
  void whyTellsThePathAndTheSystemCalls() {
    assertThat(script("malloc 1M\nfree 1\nwhy\n").out())
        .containsSubsequence(
            "0 free 1\n", "raised the mmap", "unmapped the block", "munmap(0x", ", 1052672) = 0");
  }

  @Test
  void goesOnAfterARefusedLineAndSaysSoInItsStatus() {
    Invocation shell = script("maloc 8\nmalloc x\nchunk 4\nbins 3\nstep\nmalloc 8\nexit\nwhy\n");

    assertThat(shell.err().lines())
        .hasSize(5)
        .startsWith("arenasim: <stdin>:1: unknown command 'maloc'; did you mean 'malloc'?");
    assertThat(shell.out()).isEqualTo("1 brk+0x2a0 24\n");
    assertThat(shell.status()).isEqualTo(2);
  }

  @Test
  void takesBackACallThatEndsTheProcess() {
    assertThat(script("malloc 2M\nmalloc 8\n", "--memory-limit=1M").out())
        .containsSubsequence("killed oom", "taken the call back", "1 brk+0x2a0 24");
  }

  @Test
  void diagnosesADoubleFreeAsGlibcDoes() {
    Invocation shell = script("malloc 24\nfree 1\nfree 1\nmalloc 24\n");

    assertThat(shell.out())
        .containsSubsequence("free(): double free detected in tcache 2", "2 brk+0x2a0 24");
    assertThat(shell.status()).isZero();
  }

  @Test
  void makesTheProgramsOwnCallsToo() {
    String out =
        script("mmap null 8K rw private\nwrite 1 8K\nwhy\nsbrk 4K\nsbrk -4K\nread null 1\n").out();

    assertThat(out)
        .containsSubsequence(
            "1 mapped",
            "with 2 page faults",
            "sbrk brk+0x1000",
            "killed sigsegv",
            "taken the call back");
  }

  @Test
  void refusesAnEndlessLine() {
    assertThat(script("x".repeat(100_000)).err()).contains("<stdin>:1: the line is longer");
  }

  private Path trace() throws IOException {
    return Files.writeString(folder.resolve("calls.trace"), TRACE);
  }

  private static Invocation script(String lines, Object... options) {
    return shell(lines.getBytes(UTF_8), options);
  }

  private static Invocation shell(byte[] input, Object... options) {
    InputStream real = System.in;
    System.setIn(new ByteArrayInputStream(input));
    try {
      return Invocation.of(Stream.concat(Stream.of("shell"), Stream.of(options)).toArray());
    } finally {
      System.setIn(real);
    }
  }
}
