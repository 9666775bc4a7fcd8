package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.cli.Invocation;
import io.arenasim.report.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The versions and platforms as the command line offers them. */
class GlibcVersionsTest {
  @TempDir Path folder;

  @Test
  void theListAndTheManualSayAlikeWhatWasChecked() throws IOException {
    List<String> listed = Invocation.of("glibcs").out().lines().toList();
    List<String> manual = Files.readAllLines(Path.of("../docs/glibc.md"));
    for (GlibcClass known : GlibcClass.ALL) {
      boolean isChecked = !known.checkedOn().isEmpty();
      assertThat(listed)
          .filteredOn(line -> line.startsWith(known + "  "))
          .singleElement()
          .matches(line -> line.contains("unchecked") != isChecked);
      assertThat(manual)
          .filteredOn(line -> line.startsWith("| " + known + " |"))
          .singleElement()
          .matches(row -> row.endsWith("| No |") != isChecked)
          .matches(row -> known.checkedOn().stream().allMatch(on -> row.contains(on.toString())))
          .matches(row -> known.distributions().stream().allMatch(one -> row.contains(one.name())));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--glibc=ubuntu-24.04 | glibc 2.39 is",
        "--glibc=2.44 --arch=i686 | glibc 2.44 on i386 is",
        "--arch=arm64 --page-size=64k | glibc 2.36 with pages of 64 KiB is"
      })
  void anUncheckedResultSaysSo(String options, String subject) throws IOException {
    Invocation replay = replay("0 malloc 1 8", options.split(" "));
    assertThat(replay.status()).isZero();
    assertThat(replay.err()).contains(subject, "not checked against a real build").hasLineCount(1);
  }

  @Test
  void aSummarySaysWhetherItsGlibcWasChecked() {
    Function<String, String> summary =
        glibc ->
            Invocation.of(
                    "run",
                    "churn",
                    "--calls=100",
                    "--glibc",
                    glibc,
                    "--json",
                    "--out",
                    folder.resolve(glibc))
                .out();
    assertThat(summary.apply("2.42")).containsPattern("\"unchecked\" : \"glibc 2.42 is");
    assertThat(Report.of(folder.resolve("2.42")).warnings())
        .singleElement()
        .asString()
        .startsWith("glibc 2.42 is");
    assertThat(summary.apply("2.43")).containsPattern("\"unchecked\" : \"\"");
  }

  @Test
  void aRecordedVersionMeansWhatTheFlagDoes() throws IOException {
    Invocation recorded = replay("# arenasim-glibc: 2.27\n0 malloc 1 8");
    assertThat(recorded.out()).isEqualTo("1 brk+0x260 24\n");
    assertThat(recorded).isEqualTo(replay("0 malloc 1 8", "--glibc=ubuntu-18.04"));
  }

  @Test
  void aListingCountsHugePagesOnlyOnRequest() throws IOException {
    String calls = "0 malloc 1 8\n0 stats";
    Invocation plain = replay(calls, "--glibc=2.43", "--arch=aarch64");
    assertThat(plain.out()).contains(" arena=2097152 ").endsWith(" rss=4096\n");
    assertThat(plain.err()).contains("add --thp madvise");
    assertThat(replay(calls, "--glibc=2.43", "--arch=aarch64", "--thp=madvise").out())
        .endsWith(" rss=2097152\n");
  }

  @Test
  void aSweepShowsWhatAnUpgradeDoes() throws IOException {
    StringBuilder calls = new StringBuilder("# arenasim-cores: 2\n");
    IntStream.range(0, 20).forEach(thread -> calls.append(thread + " malloc " + thread + " 100\n"));
    Path trace = Files.writeString(folder.resolve("t.trace"), calls);
    Path out = folder.resolve("sweep");
    Invocation sweep =
        Invocation.of("sweep", trace, "--vary", "glibc=debian-12,2.44", "--out", out);
    assertThat(sweep.status()).as(sweep.err()).isZero();
    List<List<String>> rows =
        Files.readAllLines(out.resolve("results.csv")).stream()
            .map(row -> List.of(row.split(",", -1)))
            .toList();
    int arenas = rows.get(0).indexOf("arenas");
    assertThat(rows.stream().skip(1).map(row -> row.get(arenas))).containsExactly("16", "8");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--page-size=8K | expected 4K, 16K or 64K",
        "--arch=sparc | unknown architecture",
        "--thp=sometimes | never, madvise, always"
      })
  void refusesWhatIsNotModelled(String options, String complaint) throws IOException {
    Invocation replay = replay("0 malloc 1 8", options.split(" "));
    assertThat(replay.status()).isEqualTo(2);
    assertThat(replay.err()).contains(complaint).hasLineCount(1);
  }

  private Invocation replay(String calls, String... options) throws IOException {
    Path trace = Files.writeString(folder.resolve("t.trace"), calls + "\n");
    return Invocation.of(Stream.concat(Stream.of("replay", trace), Stream.of(options)).toArray());
  }
}
