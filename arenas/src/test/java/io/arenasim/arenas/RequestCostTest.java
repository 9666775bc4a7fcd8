package io.arenasim.arenas;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.LongSummaryStatistics;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.ObjLongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestCostTest {
  private static final Machine STEADY =
      Machine.shipped()
          .with(Cost.COLD_LINE, 200)
          .with(Cost.LINE_SPREAD, 1)
          .with(Cost.PAGE_LOOKUP, 1);

  @Test
  void coldLinesVaryEvenWhereTransfersDoNot() {
    assertThat(waitsNs(STEADY, RequestCost::loadLine).getMax()).isGreaterThan(1000);
    LongSummaryStatistics transfersNs = waitsNs(STEADY, (cost, address) -> cost.fetchLine(false));
    assertThat(transfersNs.getMin()).isEqualTo(STEADY.lineWaitNs());
    assertThat(transfersNs.getAverage()).isCloseTo(STEADY.lineWaitNs(), withinPercentage(1));
  }

  @Test
  void aFewTransfersComeFarLater() {
    RequestCost cost = new RequestCost(STEADY, 2);
    LongSummaryStatistics lateNs =
        LongStream.range(0, 1_000_000)
            .map(
                request -> {
                  cost.begin(0, 0);
                  cost.fetchLine(false);
                  return cost.clock().nowNs() - STEADY.lineWaitNs();
                })
            .filter(extraNs -> extraNs > 0)
            .summaryStatistics();
    assertThat(lateNs.getCount()).isBetween(160L, 240L);
    assertThat(lateNs.getAverage()).isCloseTo(200, withinPercentage(20));
  }

  @ParameterizedTest
  @CsvSource({"8, 2048, 20", "9, 2048, 10", "100, 2048, 10", "100, 2064, 20"})
  void stepsAreQuickerWhileOneSizeRepeats(int requests, long lastBytes, long stepsNs) {
    RequestCost cost = new RequestCost(STEADY.with(Cost.CHUNK_STEP, 2000), 2);
    LongStream.range(1, requests).forEach(request -> cost.noteSize(2048));
    cost.begin(0, 0);
    cost.noteSize(lastBytes);
    cost.step(10);
    cost.chargeSteps();
    assertThat(cost.clock().nowNs()).isEqualTo(stepsNs);
  }

  @ParameterizedTest
  @CsvSource({"128, false, 20", "256, false, 120", "256, true, 20"})
  void stepsAreSlowerInALargeHeapUnlessALineIsAwaitedAnyway(
      int pages, boolean awaitsLine, long stepsNs) {
    RequestCost cost = new RequestCost(STEADY.with(Cost.CHUNK_STEP, 2000), 2);
    LongStream.rangeClosed(1, pages).forEach(page -> cost.noteChunk(page * 4096));
    cost.begin(0, 0);
    if (awaitsLine) {
      cost.fetchLine(false);
    }
    long waitedNs = cost.clock().nowNs();
    cost.noteChunk(4096 + 64);
    cost.step(10);
    cost.chargeSteps();
    assertThat(cost.clock().nowNs() - waitedNs).isEqualTo(stepsNs);
  }

  @ParameterizedTest
  @CsvSource({"0, 60", "16, 20"})
  void transfersVaryLessWhileOneSizeRepeats(long growthBytes, long leastPercent) {
    Machine machine = STEADY.with(Cost.LINE_SPREAD, 80);
    AtomicLong bytes = new AtomicLong(2048);
    LongSummaryStatistics transfersNs =
        waitsNs(
            machine,
            (cost, address) -> {
              LongStream.range(0, 9).forEach(call -> cost.noteSize(bytes.addAndGet(growthBytes)));
              cost.fetchLine(false);
            });
    assertThat(transfersNs.getMin())
        .isCloseTo(machine.lineWaitNs() * leastPercent / 100, within(1L));
    assertThat(transfersNs.getAverage()).isCloseTo(machine.lineWaitNs(), withinPercentage(5));
  }

  @Test
  void aSmallChunksHeaderComesSooner() {
    Machine machine = STEADY.with(Cost.PREFETCH_WAIT, 50);
    LongSummaryStatistics transfersNs = waitsNs(machine, (cost, address) -> cost.fetchLine(true));
    assertThat(transfersNs.getMin()).isEqualTo(machine.lineWaitNs() / 2);
    assertThat(transfersNs.getAverage()).isCloseTo(machine.lineWaitNs() / 2.0, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"0, 10, 40", "0, 100, 200", "1, 10, 200"})
  void anOldHeaderIsQuickOnlyStraightAfterARequestOfTheSameCore(
      int lastCore, long gapNs, double waitNs) {
    ObjLongConsumer<RequestCost> reload =
        (cost, address) -> {
          cost.begin(lastCore, -gapNs);
          cost.begin(0, 0);
          cost.reloadLine(address);
        };
    assertThat(waitsNs(STEADY.with(Cost.OLD_HEADER, 20), reload).getAverage())
        .isCloseTo(waitNs, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"10, 40", "100, 200"})
  void aRequestThatWasPutOffIsAsQuickAsItWouldHaveBeen(long gapNs, double waitNs) {
    ObjLongConsumer<RequestCost> reload =
        (cost, address) -> {
          cost.begin(0, -gapNs);
          cost.begin(0, 0);
          cost.putOff();
          cost.begin(0, 0);
          cost.reloadLine(address);
        };
    assertThat(waitsNs(STEADY.with(Cost.OLD_HEADER, 20), reload).getAverage())
        .isCloseTo(waitNs, withinPercentage(5));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aColdLineAndATransferTogetherTakeAsLongAsTheColdLine(boolean isTransferFirst) {
    ObjLongConsumer<RequestCost> transfer = (cost, address) -> cost.fetchLine(false);
    ObjLongConsumer<RequestCost> first = isTransferFirst ? transfer : RequestCost::loadLine;
    ObjLongConsumer<RequestCost> second = isTransferFirst ? RequestCost::loadLine : transfer;
    ObjLongConsumer<RequestCost> both =
        (cost, address) -> {
          first.accept(cost, address);
          second.accept(cost, address);
        };
    assertThat(waitsNs(STEADY, both).getAverage()).isCloseTo(200, withinPercentage(5));
  }

  @Test
  void aColdLineOnAnUnusedPageTakesLonger() {
    assertThat(waitsNs(STEADY, RequestCost::loadLine).getAverage())
        .isCloseTo(200, withinPercentage(5));
    assertThat(waitsNs(STEADY.with(Cost.PAGE_LOOKUP, 100), RequestCost::loadLine).getAverage())
        .isCloseTo(300, withinPercentage(5));
  }

  @ParameterizedTest
  @CsvSource({"0, 60", "1, 200"})
  void aColdLineComesSoonerToTheCoreThatStepsTowardsIt(int steppingCore, double waitNs) {
    ObjLongConsumer<RequestCost> load =
        (cost, address) -> {
          cost.begin(steppingCore, 0);
          LongStream.of(4, 3, 2, 1).forEach(steps -> cost.noteChunk(address - steps * 512));
          cost.begin(1, 0);
          cost.begin(0, 0);
          cost.loadLine(address);
        };
    assertThat(waitsNs(STEADY, load).getAverage()).isCloseTo(waitNs, withinPercentage(5));
  }

  @Test
  void aFaultIsSlowerAfterAnotherCoreHasComeThoughThatOneDidNotFault() {
    ObjLongConsumer<RequestCost> afterAnother =
        (cost, address) -> {
          cost.begin(1, 0);
          cost.begin(0, 0);
          cost.fetchPageTables();
        };
    assertThat(waitsNs(STEADY, afterAnother).getAverage())
        .isCloseTo(STEADY.ns(Cost.PAGE_FAULT), withinPercentage(10));
    assertThat(waitsNs(STEADY, (cost, address) -> cost.fetchPageTables(), 1).getMax()).isZero();
  }

  @Test
  void anArenaThatIsMerelyHandedOnPaysForNoColdLines() {
    assertThat(waitsNs(STEADY, RequestCost::loadLine, 2).getMax()).isZero();
  }

  @Test
  void chunksFromAFastbinVaryEvenWhereTransfersDoNot() {
    LongSummaryStatistics waitsNs = waitsNs(STEADY, RequestCost::fetchFastLine);
    assertThat(waitsNs.getAverage()).isCloseTo(STEADY.fastbinWaitNs(), withinPercentage(5));
    assertThat(waitsNs.getMax()).isGreaterThan(4 * STEADY.fastbinWaitNs());
  }

  @ParameterizedTest
  @CsvSource({"-128, 1", "128, 1", "144, 2"})
  void aFastbinChunkBesideTheLastComesWithIt(long distance, long transfers) {
    ObjLongConsumer<RequestCost> both =
        (cost, address) -> {
          cost.fetchFastLine(address);
          cost.fetchFastLine(address + distance);
        };
    assertThat(waitsNs(STEADY, both).getAverage())
        .isCloseTo(transfers * STEADY.fastbinWaitNs(), withinPercentage(5));
  }

  /** Each access is a request of its own, to a page that has not been used before. */
  private static LongSummaryStatistics waitsNs(
      Machine machine, ObjLongConsumer<RequestCost> access) {
    return waitsNs(machine, access, 100);
  }

  private static LongSummaryStatistics waitsNs(
      Machine machine, ObjLongConsumer<RequestCost> access, int earlierTurns) {
    RequestCost cost = new RequestCost(machine, 2);
    for (int turn = 0; turn < earlierTurns; turn++) {
      cost.begin(turn % 2, 0);
    }
    return LongStream.rangeClosed(1, 5000)
        .map(
            page -> {
              cost.begin(0, 0);
              cost.endFetch();
              access.accept(cost, page * 4096);
              return cost.clock().nowNs();
            })
        .summaryStatistics();
  }
}
