package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each textbook allocator's rules, read off its placements. */
class TextbookTest {
  @TempDir Path folder;

  @Test
  void bumpNeverUsesAnythingAgain() throws IOException {
    assertThat(list("bump", "0 malloc 1 20;0 free 1;0 malloc 2 0;0 realloc 2 9;0 trim 0"))
        .containsExactly("1 brk+0x8 24", "2 brk+0x28 8", "2 brk+0x38 16", "trim 0");
  }

  @Test
  void theImplicitListNeitherSplitsNorMerges() throws IOException {
    String calls = "0 malloc 1 96;0 malloc 2 8;0 free 1;0 free 2;0 malloc 3 100;0 malloc 4 8";
    assertThat(list("implicit-list", calls)).endsWith("3 brk+0x98 104", "4 brk+0x10 96");
  }

  @ParameterizedTest
  @CsvSource({"first-fit,5 brk+0x28 16", "best-fit,5 brk+0x148 16", "boundary-tag,5 brk+0x108 16"})
  void firstAndBestFitChooseDifferentHoles(String allocator, String placement) throws IOException {
    String calls = "0 malloc 1 200;0 malloc 2 8;0 malloc 3 16;0 malloc 4 8;0 free 3;0 free 1";
    assertThat(list(allocator, calls + ";0 malloc 5 16")).endsWith(placement);
  }

  @ParameterizedTest
  @CsvSource({"152,152", "153,200"})
  void aBlockIsSplitWhenTheRestHoldsAHeaderAndEightBytes(int request, int usable)
      throws IOException {
    assertThat(list("first-fit", "0 malloc 1 200;0 malloc 2 8;0 free 1;0 malloc 3 " + request))
        .endsWith("3 brk+0x28 " + usable);
  }

  @Test
  void freeMergesBothWaysAndLowersTheBreak() throws IOException {
    String calls = "0 malloc 1 8;0 malloc 2 8;0 malloc 3 8;0 malloc 4 8;0 free 1;0 free 3;0 free 2";
    List<String> lines = list("best-fit", calls + ";0 stats;0 free 4;0 sbrk 0");
    assertThat(lines.get(4)).contains(" ordblks=1 ", " fordblks=144 ");
    assertThat(lines).endsWith("sbrk brk+0x0");
  }

  @Test
  void reallocShrinksInPlaceAbsorbsItsSuccessorOrMoves() throws IOException {
    String calls = "0 malloc 1 200;0 malloc 2 8;0 realloc 1 8;0 realloc 1 200;0 realloc 1 201";
    assertThat(list("first-fit", calls))
        .endsWith("1 brk+0x28 8", "1 brk+0x28 200", "1 brk+0x148 208");
  }

  @Test
  void boundaryTagsMapFrom128KibAndTrimOnlyWhenAsked() throws IOException {
    String calls = "0 malloc 1 131071;0 malloc 2 131072;0 free 1;0 sbrk 0;0 trim 0;0 sbrk 0";
    assertThat(list("boundary-tag", calls))
        .containsExactly(
            "1 brk+0x10 131072",
            "2 mmap+0x10 135152",
            "sbrk brk+0x20010",
            "trim 1",
            "sbrk brk+0x0");
  }

  @Test
  void blocksDoNotMergeAcrossWhatTheProgramTookForItself() throws IOException {
    String calls = "0 malloc 1 8;0 sbrk 3;0 malloc 2 8;0 free 1;0 free 2;0 sbrk 0;0 malloc 3 8";
    assertThat(list("first-fit", calls)).endsWith("2 brk+0x60 8", "sbrk brk+0x38", "3 brk+0x28 8");
  }

  @ParameterizedTest
  @CsvSource({"first-fit,ignored", "best-fit,ignored", "bump,unnoticed", "boundary-tag,unnoticed"})
  void onlyTheBlockListChecksAPointer(String allocator, String verdict) throws IOException {
    Scenario stray =
        Scenario.of("0 malloc 1 64;0 free_at 1+8", "allocator", allocator, "misuse", "glibc");
    assertThat(stray.model(folder).get(1)).startsWith(verdict + " line=2 ");
  }

  private List<String> list(String allocator, String calls) throws IOException {
    return Scenario.of(calls, "allocator", allocator).model(folder);
  }
}
