package io.arenasim.host.record;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.host.NativeTool;
import io.arenasim.host.Subprocess;
import io.arenasim.host.Tools;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.recording.StopCauses;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(120)
class RecordedServicesTest {
  @TempDir Path folder;
  private Path file;
  private Path signal;
  private final List<String> stopCauses = new CopyOnWriteArrayList<>();

  @BeforeEach
  void needCompiler() {
    Tools.need(NativeTool.hasCompiler(), "a C compiler");
    file = folder.resolve("r");
    signal = folder.resolve("go on");
  }

  @Test
  void recordsWorkersThatCloseEverythingAndDropRootIntoPrivateFiles() throws Exception {
    assumeRoot();
    run(RecordingLimits.DEFAULT, scene("drops_root"));
    assertThat(Recorded.children(file).stream().map(Recorded::read))
        .allSatisfy(worker -> assertThat(worker.warnings()).isEmpty())
        .extracting(worker -> worker.allocations(77).size())
        .containsExactlyInAnyOrder(5000, 10_000);
    for (Path child : Recorded.children(file)) {
      assertThat(Files.getOwner(child)).isEqualTo(Files.getOwner(folder));
      assertThat(Files.getPosixFilePermissions(child))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void recordsAProgramThatIsStartedAsAnotherUser() throws Exception {
    assumeRoot();
    run(RecordingLimits.DEFAULT, List.of("setpriv", "--reuid=65534", "sort", "/dev/null"));
    Recorded sort = Recorded.read(Recorded.children(file).get(0));
    assertThat(sort.origin().process().program()).isEqualTo("sort");
    assertThat(sort.all(CallKind.OUTSIDE)).isNotEmpty();
    assertThat(Recorded.read(file).warnings()).isEmpty();
  }

  @Test
  void aDaemonsParentEndsInGoodOrderAndItsChildIsStillRecorded() throws Exception {
    Recorder.Ending ending = run(RecordingLimits.DEFAULT, scene("daemonises", signal));
    Files.createFile(signal);
    assertThat(Recorded.read(file).warnings()).isEmpty();
    assertThat(ending.running()).hasSize(1);
    Path daemon = Path.of(file + "." + ending.running().iterator().next());
    while (!Recorded.read(daemon).warnings().isEmpty()) {
      Thread.sleep(20);
    }
    assertThat(Recorded.read(daemon).allocations(77)).hasSize(5000);
  }

  @Test
  void detachedThreadsThatNeverAllocateAreNoThreadsOfTheTrace() {
    Recorded recorded = preload("detached");
    assertThat(recorded.all(CallKind.FREE)).isNotEmpty();
    assertThat(recorded.events()).allMatch(call -> call.thread == 0);
  }

  @Test
  void takesNoLowDescriptorWhileTheProgramRuns() {
    assertThat(preload("reopens_stdin").warnings()).isEmpty();
  }

  @Test
  void aProgramThatEndsWhileASegmentIsBeingAddedLeavesAWholeFile() {
    assertThat(preload("exits_within_a_write").warnings()).isEmpty();
  }

  @Test
  void goesOnAfterASignalHandlerHasJumpedOutOfACall() {
    assertThat(preload("jumps_out").allocations(7777)).hasSize(50);
  }

  @Test
  void recordsAPluginThatBindsDeeply() {
    Recorded recorded = preload("deep_plugin", NativeTool.sharedLibrary(getClass(), "plugin.c"));
    assertThat(recorded.allocations(1001)).hasSize(100);
    assertThat(recorded.last(CallKind.FREE).id).isEqualTo(recorded.allocations(1001).get(99).id);
  }

  @Test
  void theWatcherIsNoChildOfTheProgram() {
    assertThat(preload("has_no_child").all(CallKind.OUTSIDE)).isNotEmpty();
  }

  @Test
  void namesAProgramThatCannotBeRecorded() throws Exception {
    run(RecordingLimits.DEFAULT, scene("starts_bare"));
    assertThat(Recorded.read(file).warnings())
        .anyMatch(text -> text.contains("not recorded: 'true' (process "));
  }

  @Test
  void aForkThatOnlyExecutesLeavesOneFileAndNoComplaint() throws Exception {
    run(RecordingLimits.DEFAULT, scene("starts_after_misses"));
    assertThat(Recorded.read(file).warnings()).noneMatch(text -> text.contains("not recorded"));
    assertThat(Recorded.children(file).stream().map(Recorded::read))
        .singleElement()
        .satisfies(child -> assertThat(child.allocations(77)).hasSize(5000));
  }

  @Test
  void aDurationEndsTheWholeRecordingAndNotTheProgram() throws Exception {
    run(new RecordingLimits(100_000_000, 0), scene("outlives_limit", signal));
    assertEndedEarly("--duration was reached");
    assertThat(Recorded.read(file).last(CallKind.END).timeNs).isGreaterThan(100_000_000);
  }

  @Test
  void aSizeLimitIsNeverPassed() throws Exception {
    run(new RecordingLimits(0, 100_000), scene("outlives_limit", signal));
    assertEndedEarly("--max-size was reached");
    assertThat(Files.size(file)).isBetween(60_000L, 100_000L);
  }

  @Test
  void byDefaultHalfOfTheDiskStaysFree() {
    Path disk = folder.resolve("disk");
    Subprocess ended =
        withOwnMounts(
            "mkdir $0; mount -t tmpfs -o size=400k none $0",
            disk,
            "ARENASIM_RECORD=$0/r \"$@\"; cp $0/r $ARENASIM_RECORD",
            scene("works_hard"));
    assertThat(ended).isEqualTo(new Subprocess(0, ""));
    assertThat(file.toFile().length()).isBetween(150L << 10, 200L << 10);
    assertThat(Recorded.read(file).warnings())
        .anyMatch(text -> text.contains("default size limit"));
  }

  @Test
  void keepsTheCpuQuota() {
    withOwnMounts(
        "mount -t tmpfs none $0; echo 150000 100000 >$0/cpu.max",
        Path.of("/sys/fs/cgroup"),
        "\"$@\"",
        scene("work"));
    assertThat(Recorded.read(file).origin().host().quotaMilliCores()).isEqualTo(1500);
  }

  @Test
  void aProgramInAnotherNetworkNamespaceIsWatchedToo() throws Exception {
    assumeNamespaces();
    List<String> command = new ArrayList<>(List.of("unshare", "--net"));
    command.addAll(scene("work"));
    run(RecordingLimits.DEFAULT, command);
    assertThat(Recorded.read(file).warnings()).isEmpty();
    assertThat(Recorded.read(Recorded.children(file).get(0)).all(CallKind.OUTSIDE)).isNotEmpty();
  }

  /** Runs the setup in a mount namespace, and then the script with the library preloaded. */
  private Subprocess withOwnMounts(String setup, Path place, String script, List<String> scene) {
    assumeNamespaces();
    String whole = "set -e; " + setup + "; LD_PRELOAD=$LIBRARY " + script;
    List<String> command =
        new ArrayList<>(List.of("unshare", "--mount", "sh", "-c", whole, place.toString()));
    command.addAll(scene);
    ProcessBuilder process = Recorded.preloaded(file, command);
    process.environment().put("LIBRARY", process.environment().remove("LD_PRELOAD"));
    return Subprocess.run(process);
  }

  private static void assumeNamespaces() {
    Subprocess attempt =
        Subprocess.run(new ProcessBuilder("sh", "-c", "unshare --mount --net true"));
    assumeTrue(attempt.status() == 0, "needs the right to make namespaces");
  }

  private void assertEndedEarly(String cause) {
    Recorded recorded = Recorded.read(file);
    assertThat(stopCauses).containsExactly(cause);
    assertThat(recorded.warnings()).isEmpty();
    assertThat(recorded.allocations(78)).isEmpty();
    assertThat(Recorded.children(file)).isEmpty();
  }

  private void assumeRoot() throws IOException {
    assumeTrue(Files.getAttribute(folder, "unix:uid").equals(0), "only root can change its user");
  }

  private static List<String> scene(Object... arguments) {
    return Recorded.scene("services.c", arguments);
  }

  private Recorder.Ending run(RecordingLimits limits, List<String> command) throws Exception {
    Recorder.Ending ending = new Recorder(command).run(file, limits, this::onStop);
    assertThat(ending.status()).isZero();
    return ending;
  }

  private void onStop(int cause) {
    stopCauses.add(StopCauses.describe(cause));
    signal.toFile().mkdir();
  }

  private Recorded preload(Object... arguments) {
    assertThat(Subprocess.run(Recorded.preloaded(file, scene(arguments))))
        .isEqualTo(new Subprocess(0, ""));
    return Recorded.read(file);
  }
}
