package io.arenasim.threads;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import com.typesafe.config.ConfigFactory;
import io.arenasim.arenas.Route;
import io.arenasim.arenas.globals.ArenaList;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.traces.CallKind;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What a thread decides for itself: tcache, the choice of an arena, and which lock it takes. */
class ThreadCallsTest {
  private static final ActorTestKit KIT = ActorTestKit.create(ConfigFactory.load());
  private static final long BEYOND_TCACHE = 2000;

  private TestThreads threads = new TestThreads(KIT.system(), Glibc.V2_36, "");

  @AfterEach
  void close() {
    threads.close();
  }

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void tcacheGivesBackTheNewestBlockWithoutAskingAnyOtherActor() {
    CallResult older = threads.malloc(0, 24);
    CallResult newer = threads.malloc(0, 24);
    long before = threads.requests();
    threads.free(0, older);
    threads.free(0, newer);
    assertThat(threads.malloc(0, 20).returned()).isEqualTo(newer.returned());
    assertThat(threads.requests() - before).isEqualTo(3);
  }

  @Test
  void theEighthFreeOfOneSizeOverflowsIntoAFastbin() {
    List<CallResult> blocks = Stream.generate(() -> threads.malloc(0, 24)).limit(8).toList();
    assertThat(blocks.stream().map(block -> threads.free(0, block).took(Route.INTO_FASTBIN)))
        .containsExactly(false, false, false, false, false, false, false, true);
  }

  @Test
  void callocLooksInTcacheOnlyInNewerVersions() {
    assertThat(callocAfterFree().took(Route.TCACHE)).isFalse();
    restart(Glibc.V2_41, "");
    assertThat(callocAfterFree().took(Route.TCACHE)).isTrue();
  }

  @Test
  void aSmallBlockStaysWithTheThreadThatFreedIt() {
    CallResult block = threads.malloc(1, 100);
    threads.free(2, block);
    assertThat(threads.view(1).tcache()).isEmpty();
    assertThat(threads.malloc(2, 100).returned()).isEqualTo(block.returned());
  }

  @Test
  void aLargerBlockGoesBackUnderItsOwnArenasLock() {
    threads.malloc(0, 8);
    CallResult block = threads.malloc(1, BEYOND_TCACHE);
    assertThat(threads.free(0, block).holds()).extracting(LockHold::arena).containsExactly(1);
  }

  @Test
  void aProcessWithOneThreadTakesNoLock() {
    assertThat(threads.malloc(0, BEYOND_TCACHE).holds()).isEmpty();
    threads.malloc(1, 8);
    assertThat(threads.malloc(0, BEYOND_TCACHE).holds()).hasSize(1);
  }

  @Test
  void threadsBeyondTheLimitShareTheArenasInRotation() {
    restart(Glibc.V2_36, "arena_max=3");
    IntStream.range(0, 7).forEach(thread -> threads.malloc(thread, 8));
    assertThat(IntStream.range(0, 7).map(thread -> threads.view(thread).arena()))
        .containsExactly(0, 1, 2, 0, 2, 1, 0);
  }

  @Test
  void anExitEmptiesTheTcacheAndLeavesTheArenaToTheNextThread() {
    threads.malloc(0, 8);
    CallResult block = threads.malloc(1, 500);
    threads.free(1, block);
    threads.call(1, CallKind.EXIT, 0, 0);
    assertThat(threads.view(1).hasTcache()).isFalse();
    assertThat(threads.view(1).arena()).isEqualTo(ArenaList.NONE);
    assertThat(threads.malloc(2, 500).returned()).isEqualTo(block.returned());
  }

  @Test
  void freeingAMappedBlockSendsTheNextOfItsSizeToTheHeap() {
    CallResult mapped = threads.malloc(0, 1 << 20);
    assertThat(mapped.took(Route.MMAP)).isTrue();
    assertThat(threads.free(0, mapped).took(Route.THRESHOLD_RAISED)).isTrue();
    assertThat(threads.malloc(0, 1 << 20).took(Route.TOP)).isTrue();
  }

  @Test
  void aFailedReallocKeepsTheBlockAndIsCounted() {
    CallResult block = threads.malloc(0, 100);
    CallResult failed = threads.realloc(0, block, 1L << 46);
    assertThat(failed.returned()).isZero();
    assertThat(failed.block()).isEqualTo(block.block());
    assertThat(threads.report(0).failedCalls()).isEqualTo(1);
  }

  @Test
  void aCallocWhoseProductOverflowsFails() {
    assertThat(threads.call(0, CallKind.CALLOC, 1L << 32, 1L << 32).returned()).isZero();
  }

  @Test
  void theDigestFollowsTheResults() {
    long digest = digestOfTwoBlocks(24);
    assertThat(digestOfTwoBlocks(24)).isEqualTo(digest);
    assertThat(digestOfTwoBlocks(40)).isNotEqualTo(digest);
  }

  private long digestOfTwoBlocks(long firstBytes) {
    restart(Glibc.V2_36, "");
    threads.malloc(0, firstBytes);
    threads.malloc(0, 8);
    return threads.report(0).digest();
  }

  private CallResult callocAfterFree() {
    threads.free(0, threads.malloc(0, 200));
    return threads.call(0, CallKind.CALLOC, 2, 100);
  }

  private void restart(Glibc glibc, String tunables) {
    threads.close();
    threads = new TestThreads(KIT.system(), glibc, tunables);
  }
}
