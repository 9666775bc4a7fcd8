package io.arenasim.cli.cases;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import io.arenasim.experiments.causes.Cause;
import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.tune.TuneResult;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Records a real program, tunes it, and really runs it under the advice. Times differ from host to
 * host, so the allowed slowdown is wide enough for no verdict to hang on them.
 */
@Tag("wide")
class AdviceHoldsTest {
  private static final double MIB = 1 << 20;

  @TempDir Path folder;
  private String printed;

  @ParameterizedTest
  @CsvSource({
    "steady-state, mmap-threshold, typical, 105, 1.5",
    "exited-thread, exited-thread, peak, 65, 64",
    "aligned-frames, alignment, peak, 10, 9",
    "pinned-by-caches, pinned-by-caches, final, 8, 2.3"
  })
  void theCauseIsRightAndTheLineDeliversItsFigure(
      String name, String cause, String goal, double peakMib, double idleMib) throws Exception {
    CaseProgram program = new CaseProgram(name, folder);

    TuneResult advice = tune(program.record(), "--goal", goal, "--max-slowdown=50");
    CaseProgram.Figures real = program.reallyRun(Map.of("GLIBC_TUNABLES", advice.tunables()));

    assertThat(advice.baseline().cause()).hasToString(cause);
    assertThat(real.peakBytes() / MIB).isLessThan(peakMib);
    assertThat(real.anonymousBytes() / MIB).isLessThan(idleMib);
    assertThat(printed).contains("recorded host's cost", "CPU time").endsWith(name + "\n");
  }

  @Test
  void aTrimMendsMemoryThatIsPinnedWhileTheProgramIdles() throws Exception {
    TuneResult advice = tune(new CaseProgram("idle-tail", folder).record(), "--max-slowdown=50");

    assertThat(advice.baseline().cause()).isEqualTo(Cause.PINNED_BY_BLOCKS);
    assertThat(advice.trims())
        .anySatisfy(
            trim -> {
              assertThat(trim.tunables()).isEmpty();
              assertThat(trim.finalRssBytes() / MIB).isBetween(6.0, 7.0);
              assertThat(trim.allowed()).isTrue();
            });
  }

  @Test
  void theProgramsOwnCallIsTheThingToChange() throws Exception {
    TuneResult advice =
        tune(
            new CaseProgram("own-mallopt", folder).record("4"), "--goal=peak", "--max-slowdown=50");

    // Which threads share an arena differs from one recording to the next, and so may the best
    // limit.
    assertThat(advice.changedCalls())
        .singleElement()
        .asString()
        .matches("mallopt\\(M_ARENA_MAX, [123]\\)");
    assertThat(advice.predicted().peakRssBytes()).isLessThan(advice.baseline().peakRssBytes());
    assertThat(printed).contains("calls mallopt(M_ARENA_MAX, 4), which overrides");
  }

  @Test
  void aSavingIsWeighedAgainstTheWholeProcess() throws Exception {
    TuneResult advice = tune(new CaseProgram("not-malloc", folder).record());

    assertThat(advice.baseline().cause()).isEqualTo(Cause.NOT_MALLOC);
    assertThat(printed).contains("keep the defaults");
  }

  private TuneResult tune(Path recording, String... options) {
    Path out = folder.resolve("tuned");
    Invocation tune =
        Invocation.of(
            Stream.concat(Stream.of("tune", recording, "--out", out), Stream.of(options))
                .toArray());
    assertThat(tune.status()).as(tune.err()).isZero();
    printed = tune.out();
    return JsonInput.read(out.resolve("tune.json"), TuneResult.class);
  }
}
