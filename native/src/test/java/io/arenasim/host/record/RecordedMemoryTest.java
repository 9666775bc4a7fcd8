package io.arenasim.host.record;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.host.Tools;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.RecordedHost;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RecordedMemoryTest {
  private static final long MIB = 1 << 20;

  @TempDir Path folder;
  private Path file;

  @BeforeEach
  void needCompiler() {
    Tools.need(NativeTool.hasCompiler(), "a C compiler");
    file = folder.resolve("r");
  }

  @Test
  void aBufferCountsOnlyAsFarAsItIsWritten() {
    Recorded recorded = record("buffers");
    assertThat(recorded.allocations(MIB + 1))
        .hasSize(100)
        .allSatisfy(buffer -> assertThat(recorded.writtenPages(buffer)).isBetween(1L, 2L));
  }

  @Test
  void findsTheWritesToPagesThatWereResidentAlready() {
    Recorded recorded = record("recycled");
    Call block = recorded.allocations(2 * MIB + 1).get(0);
    assertThat(recorded.writtenPages(block)).isBetween(255L, 258L);
    assertThat(recorded.touchesOf(block)).allMatch(touch -> touch.argument > MIB - 4096);
  }

  @Test
  void callocsOwnClearingIsNoUse() {
    assertThat(record("cleared").writtenPages(2 * MIB + 1)).isEqualTo(1);
  }

  @Test
  void tellsReadingAFreshMappingFromWritingZerosToIt() {
    Recorded recorded = record("only_read");
    long least = readingTakesMemory() ? 512 : 0;
    assertThat(recorded.writtenPages(2 * MIB + 1)).isBetween(least, least + least / 256);
    assertThat(recorded.writtenPages(2 * MIB + 2)).isBetween(512L, 514L);
  }

  @Test
  void whatAHugePageMadeResidentIsNoUse() {
    ProcessBuilder program = Recorded.preloaded(file, Recorded.scene("memory.c", "huge_pages"));
    program.environment().put("GLIBC_TUNABLES", "glibc.malloc.hugetlb=1");
    assertThat(Subprocess.run(program).status()).isZero();
    Recorded recorded = Recorded.read(file);
    assertThat(recorded.allocations(8 * MIB + 1))
        .hasSize(4)
        .allSatisfy(table -> assertThat(recorded.writtenPages(table)).isBetween(768L, 770L));
  }

  @Test
  void blocksThatComeTooFastToFollowAreTakenToBeLikeTheirPeers() {
    Recorded recorded = record("churned");
    List<Call> blocks = recorded.allocations(16 * 4096 + 1);
    assertThat(blocks).hasSize(20_000).allMatch(Call::isUnwritten);
    assertThat(recorded.writtenPages(blocks.get(19_999))).isBetween(4L, 5L);
  }

  @Test
  void seesWhatAProgramDoesBetweenItsLastCallAndItsDeath() throws Exception {
    Process program = Recorded.preloaded(file, Recorded.scene("memory.c", "unprompted")).start();
    try {
      while (!hasSeenAllOfUnprompted()) {
        Thread.sleep(50);
      }
    } finally {
      program.destroyForcibly().waitFor();
    }
    Recorded recorded = Recorded.read(file);
    Call block = recorded.allocations(8 * MIB + 1).get(0);
    assertThat(recorded.writtenPages(block)).isBetween(1024L, 1026L);
    assertThat(recorded.last(CallKind.END).timeNs).isGreaterThan(300_000_000);
  }

  @Test
  void measuresWhatIsNotMallocsWhereverTheHeapsAndMappedBlocksLie() {
    Recorded recorded = record("mixed");
    Call rss = recorded.last(CallKind.RSS);
    assertThat(rss.sizeBytes).isBetween(47 * MIB, 49 * MIB);
    assertThat(recorded.last(CallKind.OUTSIDE).sizeBytes - rss.argument)
        .isBetween(16 * MIB - MIB / 2, 17 * MIB);
  }

  @Test
  void keepsTheEndThePeakTheCpuTimeAndEachCallsDuration() {
    Recorded recorded = record("idle_tail");
    Call free = recorded.last(CallKind.FREE);
    assertThat(free.durationNs).as("unmapping 8,192 pages").isGreaterThan(20_000);
    assertThat(recorded.last(CallKind.END).timeNs)
        .isGreaterThan(free.timeNs + free.durationNs + 200_000_000);
    assertThat(recorded.origin().process().peakRssBytes()).isBetween(32 * MIB, 36 * MIB);
    assertThat(recorded.last(CallKind.RSS).sizeBytes).isLessThan(MIB);
    assertThat(recorded.origin().process().cpuNs())
        .isBetween(100_000L, recorded.last(CallKind.END).timeNs - 150_000_000);
  }

  @Test
  void keepsTheHostsFacts() throws IOException {
    String core =
        Files.readString(Path.of("/proc/self/status"))
            .replaceAll("(?s).*Cpus_allowed_list:\\s*(\\d+).*", "$1");
    List<String> command = new ArrayList<>(List.of("taskset", "-c", core));
    command.addAll(Recorded.scene("memory.c", "buffers"));
    assertThat(Subprocess.run(Recorded.preloaded(file, command)).status()).isZero();
    RecordedHost host = Recorded.read(Recorded.children(file).get(0)).origin().host();
    assertThat(host.architecture())
        .isEqualTo(Subprocess.run(new ProcessBuilder("uname", "-m")).output());
    assertThat(host.pageBytes()).isEqualTo(4096);
    assertThat(host.affinityCores()).isEqualTo(1);
    assertThat(Files.readString(Path.of("/sys/kernel/mm/transparent_hugepage/enabled")))
        .contains("[" + host.hugePages() + "]");
    assertThat(List.of(host.pageFaultNs(), host.systemCallNs())).allMatch(ns -> ns > 20);
  }

  @Test
  void changesNothingThatAProgramMayRelyOn() {
    assertThat(record("undisturbed").warnings()).isEmpty();
  }

  @Test
  void aProtectedPageInAFreedMappingDoesNoHarm() {
    assertThat(record("guarded").writtenPages(MIB)).isEqualTo(256);
  }

  @Test
  void aChildGoesOnFromItsParentsHeapInTheThreadThatForked() throws IOException {
    Recorded parent = record("forking_thread");
    Path grandchild =
        Recorded.children(file).stream()
            .filter(path -> !Recorded.read(path).allocations(2002).isEmpty())
            .findFirst()
            .orElseThrow();
    Recorded child = Recorded.read(grandchild);
    Call inherited = child.allocations(2001).get(0);
    assertThat(child.warnings()).isEmpty();
    assertThat(child.allocations(2003)).isEmpty();
    assertThat(child.last(CallKind.FREE).id).isEqualTo(inherited.id);
    assertThat(List.of(inherited, child.last(CallKind.FORK), child.allocations(2002).get(0)))
        .allMatch(call -> call.thread == 1);
    assertThat(child.writtenPages(8 * MIB + 1)).isBetween(1024L, 1026L);
    assertThat(child.last(CallKind.SHARED).sizeBytes).isBetween(4 * MIB - 8192, 5 * MIB);
    assertThat(child.origin().process().startedNs())
        .isEqualTo(parent.origin().process().startedNs());
    Files.delete(file);
    assertThat(Recorded.read(grandchild).warnings())
        .anyMatch(text -> text.contains("parent's file"));
  }

  /** Some virtual machines have no shared page of zeros, and give a reader a page of its own. */
  private static boolean readingTakesMemory() {
    Subprocess scene =
        Subprocess.run(new ProcessBuilder(Recorded.scene("memory.c", "cost_of_reading")));
    assertThat(scene.status()).isZero();
    return Long.parseLong(scene.output()) >= 512;
  }

  private boolean hasSeenAllOfUnprompted() {
    if (file.toFile().length() <= 4096) {
      return false;
    }
    Recorded soFar = Recorded.read(file);
    List<Call> blocks = soFar.allocations(8 * MIB + 1);
    return !blocks.isEmpty()
        && soFar.writtenPages(blocks.get(0)) >= 1024
        && soFar.all(CallKind.OUTSIDE).stream().anyMatch(outside -> outside.sizeBytes > 32 * MIB);
  }

  private Recorded record(String scene) {
    assertThat(Subprocess.run(Recorded.preloaded(file, Recorded.scene("memory.c", scene))))
        .isEqualTo(new Subprocess(0, ""));
    return Recorded.read(file);
  }
}
