package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.experiments.results.RunResult;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.run.TestRuns;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The classic errors, with what the real glibc says of each. */
class MisuseTest {
  private static final String NO_TCACHE = "tcache_count=0";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 malloc 1 8;0 free 1;0 free 1 | line=3 free(): double free detected in tcache 2
          0 malloc 1 2000;0 malloc 2 8;0 free 1;0 free 1 | line=4 double free or corruption (!prev)
          0 malloc 1 2000;0 free 1;0 free 1 | line=3 double free or corruption (top)
          0 malloc 1 2000;0 realloc 1 0;0 free 1 | line=3 double free or corruption (top)
          0 malloc 1 99;0 free_at 1+16 | line=2 free(): invalid pointer
          0 malloc 1 99;0 write 1 99;0 free_at 1+16 | line=3 double free or corruption (out)
          0 malloc 1 24;0 write 1 32;0 malloc 2 8 | line=3 malloc(): corrupted top size
          0 malloc 1 24;0 malloc 2 8;0 write 1 25 66;0 free 2 | line=4 munmap_chunk(): invalid pointer
          0 malloc 1 8;0 free 1;0 malloc 2 8;0 free 1;0 free 2 | line=5 free(): double free detected in tcache 2
          """)
  void glibcAbortsInAReplayAndInARun(String calls, String verdict) throws IOException {
    Scenario scenario = Scenario.of(calls + ";0 malloc 9 8", "misuse", "glibc");
    assertThat(scenario.model(folder)).endsWith("killed sigabrt " + verdict);
    assertThat(TestRuns.run(scenario.writeInto(folder), "misuse=glibc").summary())
        .returns("aborted", Summary::outcome)
        .returns(verdict.split(" ", 2)[1], Summary::diagnosis)
        .returns((long) calls.split(";", -1).length, Summary::calls);
  }

  @Test
  void aFastbinNoticesOnlyItsNewestChunkFreedAgain() throws IOException {
    String start = "0 malloc 1 8;0 malloc 2 8;0 free 1;0 free 2;";
    assertThat(
            Scenario.of(start + "0 free 2", "misuse", "glibc", "tunables", NO_TCACHE).model(folder))
        .endsWith("killed sigabrt line=5 double free or corruption (fasttop)");
    Scenario hidden = Scenario.of(start + "0 free 1", "misuse", "glibc", "tunables", NO_TCACHE);
    assertThat(hidden.model(folder).get(2)).startsWith("unnoticed line=5 ");
    RunResult result = TestRuns.run(hidden.writeInto(folder), "misuse=glibc tunables=" + NO_TCACHE);
    assertThat(result.summary()).returns("completed", Summary::outcome);
    assertThat(result.warnings()).singleElement().asString().contains("t.trace:5: this error");
  }

  @Test
  void aFreeOfALiveBlocksAddressIsAnOrdinaryFree() throws IOException {
    String calls = "0 malloc 1 8;0 malloc 2 8;0 free_at 1+32;0 free_at 1;0 malloc 2 8;0 malloc 1 8";
    assertThat(Scenario.of(calls).model(folder)).endsWith("2 brk+0x2a0 24", "1 brk+0x2c0 24");
  }

  @Test
  void anotherThreadsTcacheDoesNotKnowTheBlock() throws IOException {
    Scenario scenario = Scenario.of("0 malloc 1 8;0 free 1;1 free 1", "misuse", "glibc");
    assertThat(scenario.model(folder).get(1)).startsWith("unnoticed line=3 ");
  }

  @Test
  void freeingAMappedBlockTwiceReadsAHeaderThatIsGone() throws IOException {
    Scenario scenario = Scenario.of("0 malloc 1 999999;0 free 1;0 free 1", "misuse", "glibc");
    assertThat(scenario.model(folder).get(1))
        .startsWith("killed sigsegv line=3 a read of unmapped");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          0 malloc 1 8;0 free 1;0 free 1 | t.trace:3: free of ID 1, which was never allocated or is already freed
          0 malloc 1 8;0 free_at 1+8 | t.trace:2: free of 1+8, where no live block starts
          0 mmap 1 null 1 rw private;0 free 1 | t.trace:2: free of ID 1, which came from mmap
          0 malloc 1 8;0 mmap 1 null 1 rw private | t.trace:2: mmap to ID 1, which is still live
          0 malloc 1 8;0 free 1;0 read 1 1 | t.trace:3: address in ID 1
          """)
  void byDefaultItIsAnInputError(String calls, String complaint) throws IOException {
    Scenario scenario = Scenario.of(calls);
    Path trace = scenario.writeInto(folder);
    assertThatThrownBy(() -> scenario.model(folder))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
    assertThatThrownBy(() -> TestRuns.run(trace, ""))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
  }

  @Test
  void diagnosingChangesNothingInASoundRun() {
    assertThat(TestRuns.run("mstress", "calls=20000 misuse=glibc").summary())
        .isEqualTo(TestRuns.run("mstress", "calls=20000").summary());
  }
}
