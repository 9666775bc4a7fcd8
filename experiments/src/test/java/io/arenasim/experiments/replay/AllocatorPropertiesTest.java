package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.ArenaActor;
import io.arenasim.arenas.layout.HeapLayout;
import io.arenasim.arenas.layout.HeapTotals;
import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.experiments.sampling.Inspector;
import io.arenasim.experiments.sampling.MemorySplit;
import io.arenasim.kernel.Mapping;
import io.arenasim.machine.Platform;
import io.arenasim.threads.CallResult;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.workloads.Block;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** What must hold after every call, whichever allocator made it. */
class AllocatorPropertiesTest {
  @TempDir Path folder;

  static Stream<Arguments> cases() {
    return Stream.of(AllocatorKind.values())
        .flatMap(
            allocator ->
                Stream.of(Shape.TINY_BLOCKS, Shape.AROUND_THRESHOLDS, Shape.CHANGING_SETTINGS)
                    .map(shape -> Arguments.of(allocator, shape)));
  }

  @ParameterizedTest
  @MethodSource("cases")
  void blocksAreAlignedApartMappedAndAccountedFor(AllocatorKind allocator, Shape shape)
      throws IOException {
    Scenario scenario =
        Scenario.of(TraceGenerator.generate(shape, 11, 900), "allocator", allocator.toString());
    StringWriter listing = new StringWriter();
    try (TraceReader reader = Traces.open(scenario.writeInto(folder));
        Session session = new Session(Oracle.LOCAL.system(), scenario.setup())) {
      Replay.list(
          reader,
          session,
          listing,
          (call, result, lines) -> {
            checkAlignment(allocator, result);
            checkPlaces(session);
            checkAccounts(session);
          });
    }
    assertThat(listing.toString()).contains(" null\n").doesNotContain("killed");
  }

  private static void checkAlignment(AllocatorKind allocator, CallResult result) {
    long asked =
        switch (result.kind()) {
          case MEMALIGN, POSIX_MEMALIGN, ALIGNED_ALLOC -> Long.highestOneBit(result.argument());
          case VALLOC, PVALLOC -> Platform.USUAL_PAGE_BYTES;
          default -> 0;
        };
    long alignment = Math.max(asked, allocator == AllocatorKind.PTMALLOC2 ? 16 : 8);
    if (result.kind().returnsBlock()) {
      assertThat(result.returned() % alignment).isZero();
    }
  }

  private static void checkPlaces(Session session) {
    TreeMap<Long, Long> ends = new TreeMap<>();
    session
        .ids()
        .forEach(
            (id, block) -> {
              require(block.usableBytes >= block.requestedBytes, "too small", id);
              require(
                  ends.put(block.address, block.address + block.usableBytes) == null, "twice", id);
            });
    List<Mapping> writable =
        session.inspector().mappings().stream()
            .filter(mapping -> mapping.protection() == Mapping.READ_WRITE)
            .toList();
    ends.forEach(
        (start, end) -> {
          Long next = ends.higherKey(start);
          require(next == null || end <= next, "overlapping", start);
          require(
              writable.stream().anyMatch(home -> home.start() <= start && end <= home.end()),
              "outside mapped memory",
              start);
        });
  }

  private static void checkAccounts(Session session) {
    Inspector inspector = session.inspector();
    List<ArenaActor.Sample> arenas =
        IntStream.range(0, inspector.census().arenas()).mapToObj(inspector::sample).toList();
    for (int arena = 0; arena < arenas.size(); arena++) {
      HeapLayout layout = inspector.layout(arena);
      HeapTotals totals = arenas.get(arena).heap();
      assertThat(Stream.of(layout.heaps()).mapToLong(HeapLayout.Heap::bytes).sum())
          .isEqualTo(totals.systemBytes());
      assertThat(
              Stream.of(layout.chunks())
                  .filter(chunk -> chunk.state() != HeapLayout.State.IN_USE)
                  .filter(chunk -> chunk.state() != HeapLayout.State.FENCE)
                  .mapToLong(HeapLayout.Chunk::bytes)
                  .sum())
          .isEqualTo(totals.freeBytes());
    }
    long[] heapLiveBytes = {0};
    session
        .ids()
        .forEach(
            (id, block) ->
                heapLiveBytes[0] += block.arena == Block.MAPPED ? 0 : block.requestedBytes);
    MemorySplit split = MemorySplit.of(arenas, heapLiveBytes[0], 0, inspector.usage());
    assertThat(LongStream.of(split.bytes()).min().orElseThrow()).isNotNegative();
    assertThat(split.of(MemorySplit.Part.LIVE)).isEqualTo(heapLiveBytes[0]);
    assertThat(split.of(MemorySplit.Part.MAPPED))
        .isLessThanOrEqualTo(inspector.census().mapped().bytes());
  }

  private static void require(boolean holds, String fault, long block) {
    if (!holds) {
      throw new AssertionError("block " + block + " is " + fault);
    }
  }
}
