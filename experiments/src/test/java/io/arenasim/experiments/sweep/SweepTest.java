package io.arenasim.experiments.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SweepTest {
  private static Runner local;

  @TempDir Path out;
  private final List<Long> seedsRun = new ArrayList<>();

  @BeforeAll
  static void start() {
    local = Runner.local(1);
  }

  @AfterAll
  static void stop() {
    local.close();
  }

  @Test
  void aFailedRunGetsARowAndOnlyItIsRepeated() throws IOException {
    Sweep.Tally tally = sweep().run(failingSeed(2), progress -> {}, warning -> {});

    assertThat(tally.failures()).containsExactly(Map.entry(1, "=boom"));
    List<String> rows = Files.readAllLines(out.resolve("results.csv"));
    assertThat(rows).hasSize(4);
    assertThat(rows.get(0)).endsWith(",error");
    assertThat(rows.get(2)).matches("2,+'=boom");

    seedsRun.clear();
    sweep().run(failingSeed(0), progress -> {}, warning -> {});

    assertThat(seedsRun).containsExactly(2L);
    assertThat(Files.readAllLines(out.resolve("results.csv")).get(0).split(","))
        .contains("digest")
        .doesNotContain("error");
  }

  @Test
  void aRangeIsListedUnlessItsKeyTakesItWhole() {
    assertThat(valuesOf("threads=1..3,8")).containsExactly("1", "2", "3", "8");
    assertThat(valuesOf("arena_max=2 .. 1")).containsExactly("2", "1");
    assertThat(valuesOf("size=64..127,2K..4K")).containsExactly("64..127", "2K..4K");
    assertThatThrownBy(() -> valuesOf("threads=1..3,2")).hasMessageContaining("'2' twice");
    assertThatThrownBy(() -> valuesOf("seed=1..999999999999")).hasMessageContaining("at most");
  }

  private static List<String> valuesOf(String axis) {
    Experiment churn = Experiment.resolve("churn", Map.of(), warning -> {});
    return new Plan(churn, List.of(Axis.parse(axis)), null, warning -> {}).varied().get(0).values();
  }

  @Test
  void aDamagedSummaryIsRunAgainAndTheTableIsAsBefore() throws IOException {
    sweep().run(local, progress -> {}, warning -> {});
    String table = Files.readString(out.resolve("results.csv"));
    Path summary = out.resolve("runs/0003/summary.json");
    Files.writeString(summary, Files.readString(summary).replace("}", ""));

    sweep().run(failingSeed(0), progress -> {}, warning -> {});

    assertThat(seedsRun).containsExactly(3L);
    assertThat(out.resolve("results.csv")).hasContent(table);
  }

  @Test
  void twoSweepsCannotShareAFolder() {
    sweep()
        .run(
            local,
            progress ->
                assertThatThrownBy(() -> sweep().run(local, inner -> {}, warning -> {}))
                    .hasMessageContaining("another sweep is running"),
            warning -> {});

    assertThat(out.resolve("results.csv")).content().hasLineCount(4);
  }

  @Test
  void aChangedTraceMakesAnotherSweep(@TempDir Path inputs) throws IOException {
    Path trace = Files.writeString(inputs.resolve("a.trace"), "0 malloc 1 24\n");
    Plan plan = new Plan(Experiment.resolve("" + trace, Map.of(), w -> {}), List.of(), 1, w -> {});
    new Sweep(plan, out, "", false).run(local, progress -> {}, warning -> {});

    Files.writeString(trace, "0 malloc 1 25\n");

    assertThatThrownBy(() -> new Sweep(plan, out, "", false))
        .hasMessageContaining("a different sweep");
  }

  @Test
  void commasInsideBracketsAndQuotesStayInTheirValue() {
    assertThat(Axis.parse(" --size = 8, [1, 2],{a: f(1,2)},\"x,(\",y"))
        .isEqualTo(new Axis("size", List.of("8", "[1, 2]", "{a: f(1,2)}", "\"x,(\"", "y")));
  }

  @Test
  void formulasStayTextAndNumbersStayNumbers() {
    assertThat(Spreadsheet.line(List.of("=1+1", "+x", "-1+2", "@a", "-1", "-0.5", "a,\"b", "\tc")))
        .isEqualTo("'=1+1,'+x,'-1+2,'@a,-1,-0.5,\"a,\"\"b\",'\tc\n");
  }

  private Sweep sweep() {
    Experiment base = Experiment.resolve("churn", Map.of("calls", "1000"), warning -> {});
    return new Sweep(new Plan(base, List.of(), 3, warning -> {}), out, "command", false);
  }

  private Runner failingSeed(long seed) {
    return new Runner() {
      @Override
      public void run(List<Job> jobs, Consumer<JobOutcome> outcomes) {
        local.run(
            jobs,
            outcome -> {
              long ran = jobs.get(outcome.index()).experiment().seed();
              seedsRun.add(ran);
              FailureException boom = new FailureException("=boom");
              outcomes.accept(
                  ran == seed ? JobOutcome.failed(outcome.index(), "here", boom) : outcome);
            });
      }

      @Override
      public int lanes() {
        return 1;
      }

      @Override
      public void close() {}
    };
  }
}
