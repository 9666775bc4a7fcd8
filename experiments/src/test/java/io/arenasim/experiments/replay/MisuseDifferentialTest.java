package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.machine.Platform;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Misuse on the model and on the real glibc. -Darenasim.seeds=N tries more programs. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class MisuseDifferentialTest {

  private static final Pattern BLOCK = Pattern.compile("(\\d+) \\S+\\+0x(\\p{XDigit}+) \\d+");
  private static final Pattern LINE = Pattern.compile(" line=(\\d+)");

  @TempDir Path folder;

  List<RealBuild> builds() {
    return RealBuild.USUAL;
  }

  int programs() {
    return 100 * Integer.getInteger("arenasim.seeds", 2);
  }

  @ParameterizedTest
  @MethodSource("builds")
  void generatedErrorsEndAsTheyDoOnGlibc(RealBuild build) throws IOException {
    assertThat(diagnosesOf(seed -> MisuseGenerator.generate(seed, build), programs()))
        .hasSizeGreaterThan(12);
  }

  @ParameterizedTest
  @MethodSource("builds")
  void theyEndAsTheyDoUnderMallocCheck(RealBuild build) throws IOException {
    assertThat(
            diagnosesOf(
                seed -> MisuseGenerator.generate(seed, build, "check=3:perturb=" + seed % 2 * 90),
                programs() / 4))
        .contains(
            "killed sigabrt free(): invalid pointer", "killed sigabrt realloc(): invalid pointer");
  }

  @ParameterizedTest
  @MethodSource("builds")
  void onlyMallocCheckCatchesAnOverrunOfOneByte(RealBuild build) throws IOException {
    String calls = "0 malloc 1 20;0 write 1 21;0 free 1";
    Scenario checked = Scenario.of(build, calls, "misuse", "glibc", "tunables", "MALLOC_CHECK_=3");
    assertThat(comparable(checked.model(folder)))
        .isEqualTo(checked.real(folder))
        .endsWith("killed sigabrt line=3 free(): invalid pointer");
    Scenario plain = Scenario.of(build, calls, "misuse", "glibc");
    assertThat(comparable(plain.model(folder))).isEqualTo(plain.real(folder)).endsWith("write ok");
  }

  /** Holds each program's listing against the real one; returns the ways in which they died. */
  private Set<String> diagnosesOf(IntFunction<Scenario> bySeed, int programs) throws IOException {
    Set<String> diagnoses = new HashSet<>();
    for (int seed = 0; seed < programs; seed++) {
      Scenario scenario = followed(bySeed.apply(seed));
      List<String> model = comparable(scenario.model(folder));
      List<String> real = comparable(scenario.real(folder));
      assertThat(model)
          .as("seed %d with '%s':%n%s", seed, scenario.setup().tunables(), scenario.calls())
          .isEqualTo(real);
      model.stream()
          .filter(line -> line.startsWith("killed"))
          .forEach(line -> diagnoses.add(LINE.matcher(line).replaceFirst("")));
    }
    return diagnoses;
  }

  /** The program up to where the model stops vouching for glibc; an unnoticed error is included. */
  private Scenario followed(Scenario whole) throws IOException {
    List<String> verdicts = whole.model(folder).stream().filter(LINE.asPredicate()).toList();
    for (String verdict : verdicts) {
      if (verdict.startsWith("diverged")) {
        int line = lineOf(verdict);
        boolean isUnnoticed =
            verdicts.stream().anyMatch(other -> other.startsWith("unnoticed line=" + line + " "));
        List<String> calls = whole.calls().lines().limit(isUnnoticed ? line : line - 1).toList();
        return new Scenario(String.join("\n", calls), whole.setup());
      }
    }
    return whole;
  }

  @ParameterizedTest
  @EnumSource(Shape.class)
  void aSoundProgramIsNeverAccused(Shape shape) throws IOException {
    String calls = TraceGenerator.generate(shape, 3, shape == Shape.SECOND_HEAPS ? 500 : 3000);
    calls = calls.replace("0 stats", "0 sbrk 100");
    for (RealBuild build : builds()) {
      for (String tunables : List.of("", "check=1")) {
        assertThat(Scenario.of(build, calls, "tunables", tunables, "misuse", "glibc").model(folder))
            .isEqualTo(Scenario.of(build, calls, "tunables", tunables).model(folder));
      }
    }
  }

  private static List<String> comparable(List<String> listing) {
    return listing.stream()
        .filter(line -> !line.startsWith("unnoticed") && !line.startsWith("diverged"))
        .map(Scenario::withoutFaultAddress)
        .map(line -> line.replaceFirst("(Fatal glibc error|replayer).*sysmalloc.*", "sysmalloc"))
        .map(line -> BLOCK.matcher(line).replaceFirst(block -> "$1 at+0x" + inPage(block.group(2))))
        .toList();
  }

  private static String inPage(String hex) {
    return Long.toHexString(Long.parseUnsignedLong(hex, 16) % Platform.USUAL_PAGE_BYTES);
  }

  private static int lineOf(String verdict) {
    return Integer.parseInt(LINE.matcher(verdict).results().findFirst().orElseThrow().group(1));
  }
}
