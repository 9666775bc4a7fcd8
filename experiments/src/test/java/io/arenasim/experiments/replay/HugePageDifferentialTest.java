package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.machine.HugePageMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The fault rule against the real kernel, reached through the madvise calls of hugetlb=1. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class HugePageDifferentialTest {
  @TempDir Path folder;

  List<RealBuild> builds() {
    return List.of(RealBuild.DEBIAN_12);
  }

  @ParameterizedTest
  @MethodSource("builds")
  void manyThreadsThatHoldLittle(RealBuild build) throws IOException {
    assertRssAgrees(build, lines(40, thread -> thread + " malloc " + thread + " 100"));
  }

  @ParameterizedTest
  @MethodSource("builds")
  void aBreakThatGrowsShrinksAndIsTrimmed(RealBuild build) throws IOException {
    String growth = lines(110, id -> "0 malloc " + id + " 100000") + "0 stats;";
    assertRssAgrees(
        build,
        growth
            + lines(100, id -> "0 free " + (id % 2 == 0 ? id : 109 - id / 2 * 2))
            + "0 stats;0 trim 0;0 stats;0 malloc 200 9000;");
  }

  @ParameterizedTest
  @MethodSource("builds")
  void threadHeapsWithALargePad(RealBuild build) throws IOException {
    String first =
        "0 mallopt M_TOP_PAD 5000000;"
            + lines(4, thread -> thread + " malloc " + thread + " 100")
            + "0 stats;";
    assertRssAgrees(build, first + lines(75, id -> "1 malloc " + (10 + id) + " 100000"));
  }

  private void assertRssAgrees(RealBuild build, String calls) throws IOException {
    assumeTrue(
        build.real().platform().hugePageMode() == HugePageMode.MADVISE,
        "needs a host whose huge pages are on request");
    assumeTrue(build.glibc().has(Tunable.HUGETLB));
    Scenario scenario =
        Scenario.of(calls + "0 stats", "glibc", build.glibc().name(), "tunables", "hugetlb=1");
    List<Long> model = rssIn(scenario.model(folder));
    assertThat(model.get(0)).as("huge pages must matter").isGreaterThanOrEqualTo(2L << 20);
    // A pass of khugepaged, or a kernel that has no huge page to spare just now, can spoil a try.
    List<Long> real = List.of();
    for (int tries = 0; tries < 3 && !isWithinATenth(model, real); tries++) {
      real = rssIn(scenario.real(folder));
    }
    assertThat(isWithinATenth(model, real)).as("model %s, real %s", model, real).isTrue();
  }

  private static boolean isWithinATenth(List<Long> model, List<Long> real) {
    return model.size() == real.size()
        && IntStream.range(0, real.size())
            .allMatch(at -> Math.abs(model.get(at) - real.get(at)) <= real.get(at) / 10);
  }

  private static List<Long> rssIn(List<String> listing) {
    return listing.stream()
        .filter(line -> line.startsWith("stats"))
        .map(line -> Long.valueOf(line.replaceFirst(".*rss=", "")))
        .toList();
  }

  private static String lines(int count, IntFunction<String> call) {
    return IntStream.range(0, count).mapToObj(call).collect(Collectors.joining(";", "", ";"));
  }
}
