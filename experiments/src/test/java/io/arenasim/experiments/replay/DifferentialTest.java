package io.arenasim.experiments.replay;

import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.machine.Architecture;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Generated traces on the model and on the real glibc. -Darenasim.seeds=N tries more of them. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DifferentialTest {

  private static final List<String> TUNABLES =
      List.of(
          "arena_max=1",
          "arena_max=3",
          "arena_test=2",
          "arena_test=30",
          "tcache_count=0",
          "tcache_count=100",
          "tcache_max=200",
          "tcache_max=20000",
          "tcache_max=1000000:tcache_count=3",
          "hugetlb=1",
          "hugetlb=0",
          "check=3",
          "perturb=165",
          "tcache_unsorted_limit=2",
          "mxfast=0",
          "mxfast=160",
          "mmap_threshold=4096",
          "mmap_threshold=0x4000000",
          "mmap_max=0",
          "mmap_max=2",
          "trim_threshold=0",
          "trim_threshold=0xffffffffffffffff",
          "top_pad=0",
          "top_pad=12345",
          "top_pad=0x5000000",
          "top_pad=0:trim_threshold=0:mmap_max=0:tcache_count=1");

  private static final List<String> CORNER_CASES =
      List.of(
          // Whichever thread calls first gets the main arena, and leaves it for the next.
          "1 malloc 1 8;0 malloc 2 8;1 exit;2 malloc 3 8;3 malloc 4 8",
          // Neither of these makes a tcache, but the second initialises malloc.
          "1 calloc 1 4294967296 4294967296;2 malloc 2 18446744073709551615;0 malloc 3 8;1 malloc 4 8",
          "0 stats;0 trim 0;0 memalign 1 64 8;0 malloc 2 8",
          // Trimming a top of 32 bytes grows the heap.
          "0 mallopt M_TOP_PAD 0;0 malloc 1 3400;0 stats;0 trim 0;0 stats;0 trim 9000",
          "0 mallopt M_TRIM_THRESHOLD 4294967295;0 malloc 1 100000;0 malloc 2 100000;0 free 2;0 free 1",
          // mallopt takes an int, so these wrap round.
          "0 mallopt M_MMAP_MAX 4294967295;0 mallopt M_MXFAST 4294967360;0 malloc 1 200000",
          // The size of the new arena's heap wraps round.
          "0 malloc 1 8;1 memalign 2 64 18446744073709547520",
          // A failure in the main arena moves the thread to another.
          "0 malloc 1 8;1 exit;0 malloc 2 35184372088832;0 malloc 3 2000",
          "0 malloc 1 8;0 memalign 2 65536 100;1 memalign 3 32768 100;0 posix_memalign 4 24 8",
          "0 malloc 1 33554400;0 free 1;0 malloc 2 33550000;0 free 2;0 malloc 3 33000000");

  @TempDir Path folder;

  List<RealBuild> builds() {
    return RealBuild.USUAL;
  }

  int seeds() {
    return Integer.getInteger("arenasim.seeds", 2);
  }

  Stream<Arguments> shapes() {
    return eachWith(List.of(Shape.values()));
  }

  Stream<Arguments> tunables() {
    return eachWith(TUNABLES);
  }

  @ParameterizedTest(name = "{0} {1} seed {2}")
  @MethodSource("shapes")
  void everyShapeAgrees(RealBuild build, Shape shape, int seed) throws IOException {
    Oracle.assertAgrees(trace(build, shape, seed), build, "");
  }

  /**
   * The shapes take turns, so each meets some of the tunables, and with seven seeds all of them.
   */
  @ParameterizedTest(name = "{0} {1} seed {2}")
  @MethodSource("tunables")
  void everyTunableAgrees(RealBuild build, String tunables, int seed) throws IOException {
    int turn = TUNABLES.indexOf(tunables) + 3 * seed + builds().indexOf(build);
    Shape shape = Shape.values()[turn % Shape.values().length];
    Oracle.assertAgrees(trace(build, shape, seed + tunables.hashCode()), build, tunables);
  }

  @ParameterizedTest
  @MethodSource("builds")
  void aPassOverTheUnsortedBinStopsAfterTenThousandChunks(RealBuild build) throws IOException {
    StringBuilder trace = new StringBuilder();
    IntStream.range(0, 24_000)
        .forEach(id -> trace.append("0 malloc " + id + (id % 2 == 0 ? " 1100\n" : " 8\n")));
    IntStream.range(0, 12_000).forEach(id -> trace.append("0 free " + 2 * id + "\n"));
    trace.append("0 malloc 0 500\n0 malloc 2 1100\n0 malloc 4 1100\n0 stats\n");
    Oracle.assertAgrees(Files.writeString(folder.resolve("t.trace"), trace), build, "");
  }

  Stream<Arguments> cornerCases() {
    return builds().stream()
        .flatMap(build -> CORNER_CASES.stream().map(calls -> Arguments.of(build, calls)));
  }

  @ParameterizedTest
  @MethodSource("cornerCases")
  void cornerCasesAgree(RealBuild build, String calls) throws IOException {
    Path trace =
        Files.writeString(folder.resolve("t.trace"), calls.replace(';', '\n') + "\n0 stats\n");
    Oracle.assertAgrees(trace, build, "");
  }

  private Stream<Arguments> eachWith(List<?> cases) {
    List<Arguments> all = new ArrayList<>();
    for (RealBuild build : builds()) {
      for (Object each : cases) {
        IntStream.range(0, seeds()).forEach(seed -> all.add(Arguments.of(build, each, seed)));
      }
    }
    return all.stream();
  }

  private Path trace(RealBuild build, Shape shape, long seed) throws IOException {
    int slowness = build.architecture() == Architecture.X86_64 ? 1 : 3;
    int calls = (shape == Shape.SECOND_HEAPS ? 400 : 6000) / slowness;
    return Files.writeString(
        folder.resolve("t.trace"), TraceGenerator.generate(shape, seed, calls));
  }
}
