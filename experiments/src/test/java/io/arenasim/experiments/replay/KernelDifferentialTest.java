package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.host.verify.Listings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Limits and the program's own calls, on the model and on the real kernel and glibc. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class KernelDifferentialTest {
  private static final int SEEDS = Integer.getInteger("arenasim.seeds", 2);

  @TempDir Path folder;

  List<RealBuild> builds() {
    return RealBuild.USUAL;
  }

  @ParameterizedTest
  @CsvSource({
    "rlimit-data,3000000,AROUND_THRESHOLDS",
    "rlimit-data,500000,LARGE_BINS",
    "rlimit-data,70M,SECOND_HEAPS",
    "rlimit-data,700000,FORTY_THREADS",
    "rlimit-as,3000000,AROUND_THRESHOLDS",
    "rlimit-as,900000,LARGE_BINS",
    "rlimit-as,50M,SECOND_HEAPS"
  })
  void glibcsFallbacksUnderALimitAgree(String limit, String size, Shape shape) throws IOException {
    for (RealBuild build : builds()) {
      for (int seed = 0; seed < SEEDS; seed++) {
        String calls =
            TraceGenerator.generate(shape, seed, shape == Shape.SECOND_HEAPS ? 300 : 3000);
        // The replayer cannot see the mapped tcache of a thread that got no arena, to count its
        // RSS.
        calls =
            shape.threads > 4 || limit.equals("rlimit-as")
                ? calls.replace("stats", "trim 0")
                : calls;
        Scenario limited = Scenario.of(build, calls, limit, size);
        assertThat(assertAgrees(limited))
            .as("the limit must matter")
            .isNotEqualTo(Scenario.of(build, calls).model(folder));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("builds")
  void theProgramsOwnSbrkAmongMallocsAgrees(RealBuild build) throws IOException {
    for (int seed = 0; seed < 3 * SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      String calls =
          TraceGenerator.generate(
                  seed % 2 == 0 ? Shape.CHANGING_SETTINGS : Shape.LARGE_BINS, seed, 3000)
              .lines()
              .map(line -> random.nextInt(60) == 0 ? sbrk(random) + line : line)
              .collect(Collectors.joining(";"));
      assertAgrees(Scenario.of(build, calls));
    }
  }

  private static String sbrk(SplittableRandom random) {
    int bytes = random.nextBoolean() ? 4096 * random.nextInt(4) : random.nextInt(10_000);
    return "0 sbrk " + bytes + (random.nextInt(4) == 0 ? ";0 sbrk -" + bytes + ";" : ";");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0 sbrk 5;0 malloc 1 8;0 sbrk -99999999;0 sbrk 9223372036854775807;0 write brk 5;0 stats",
        "0 malloc 1 8;0 sbrk -8192;0 malloc 2 120000;0 malloc 3 120000",
        "0 malloc 1 8;0 munmap brk+8192 4096;0 malloc 2 4000;0 malloc 3 8000",
        "0 malloc 1 8;0 mprotect brk 4096 r;0 read 1 8;0 malloc 2 100",
        "0 mmap 1 null 0 rw private;0 mmap 2 0x1001 9 rw fixed;0 mmap 3 null 140737488355328 r file",
        "0 mmap 1 0x100000005 4096 r shared;0 mmap 2 1 4096 rw private;0 write 2 4096;0 write 1 1",
        "0 mmap 1 null 4096 none private;0 sysread 1 9;0 syswrite null 1;0 sysread null 0;0 read 1 1",
        "0 malloc 1 200000;0 read 1-16 200704;0 munmap 1 1;0 munmap 1+4080 1;0 write 1+4079 2",
        "0 read null 1"
      })
  void cornerCasesAgree(String calls) throws IOException {
    for (RealBuild build : builds()) {
      assertAgrees(Scenario.of(build, calls));
    }
  }

  @Test
  void randomCallsWithinAReservedRangeAgree() throws IOException {
    for (int seed = 0; seed < 20 * SEEDS; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      StringBuilder calls = new StringBuilder("0 mmap 0 null 131072 rw private");
      for (int id = 1; id < 40; id++) {
        calls.append(";0 ").append(ownCall(id, random));
      }
      assertAgrees(Scenario.of(RealBuild.DEBIAN_12, calls.toString()));
    }
  }

  private static String ownCall(int id, SplittableRandom random) {
    String range = " 0+" + 4096 * random.nextInt(28) + " " + random.nextInt(4 * 4096);
    String buffer = " 0+" + 4096 * random.nextInt(28) + " " + 4096 * random.nextInt(4);
    String protection = List.of(" none", " r", " rw", " rw").get(random.nextInt(4));
    String flags = List.of(" private", " shared", " private,file").get(random.nextInt(3));
    return switch (random.nextInt(13)) {
      case 0, 1, 2 -> "mmap " + id + range + protection + flags + ",fixed";
      case 3 -> "munmap" + range;
      case 4, 5, 6 -> "mprotect" + range + protection;
      case 7, 8, 9 -> "sysread" + buffer;
      case 10, 11 -> "syswrite" + buffer;
      default -> (random.nextBoolean() ? "read" : "write") + range;
    };
  }

  @ParameterizedTest
  @MethodSource("builds")
  void aBreakThatRunsIntoAMappingGivesWayToMappings(RealBuild build) throws IOException {
    String calls =
        "0 mmap 99999 brk+300000 4096 r private;"
            + TraceGenerator.generate(Shape.LARGE_BINS, 5, 4000).replaceAll("(?m)^\\d+ ", "0 ");
    Scenario scenario = Scenario.of(build, calls);
    // Where a mapping lands differs from run to run, and the replayer counts no RSS there.
    UnaryOperator<String> withinPage =
        line -> line.replaceFirst("0x\\p{XDigit}*(\\p{XDigit}{3})| rss=.*", "$1");
    List<String> model = scenario.model(folder);
    assertThat(model).anyMatch(line -> line.matches(".*brk\\+0x\\p{XDigit}{10,} .*"));
    assertThat(model.stream().map(withinPage))
        .containsExactlyElementsOf(scenario.real(folder).stream().map(withinPage).toList());
  }

  private List<String> assertAgrees(Scenario scenario) throws IOException {
    List<String> model = scenario.model(folder);
    scenario.real(folder);
    Path actual =
        Files.write(
            folder.resolve("model"), model.stream().map(Scenario::withoutFaultAddress).toList());
    assertThat(Listings.firstDifference(folder.resolve("real"), actual))
        .as("%s in %.800s", scenario.setup().glibc(), scenario.calls())
        .isEmpty();
    return model;
  }
}
