package io.arenasim.machine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.typesafe.config.ConfigFactory;
import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MachineTest {
  @TempDir Path folder;

  @Test
  void aProfileWithoutQuickWakesUsesItsOwnFullOnes() {
    String text = "futex-wake-ns = 9000, Wake-Latency-ns = 20us, quick-wake-ns = 700";
    assertThat(Machine.of(ConfigFactory.parseString(text)).entries())
        .containsEntry("quick-wake-ns", 700L)
        .containsEntry("quick-wake-latency-ns", 20_000L);
  }

  @ParameterizedTest
  @CsvSource({"30, 620", "170, 0"})
  void aWakeFromADistantCoreNeverComesBeforeTheHalt(long transferNs, long haltNs) {
    Machine machine =
        Machine.shipped().with(Cost.CONTEXT_SWITCH, 1200).with(Cost.LINE_TRANSFER, transferNs);
    assertThat(machine.haltNs()).isEqualTo(haltNs);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "100, 73", "277, 202", "1181, 1106"})
  void aSlowFutexCallHidesNoMoreOfItselfThanAQuickOne(long callNs, long wakeNs) {
    assertThat(Machine.shipped().with(Cost.FUTEX_CALL, callNs).idleWakeNs()).isEqualTo(wakeNs);
  }

  @Test
  void anEntryThatTheModelHasLostIsStillRead() {
    String text = "sleep-idle-ns = 18144, preempt-delay-percent = 6, wake-preempt-percent = 80";
    assertThat(Machine.of(ConfigFactory.parseString(text)).entries())
        .isEqualTo(Machine.shipped().entries());
  }

  @Test
  void aWrittenProfileReadsBack() throws IOException {
    Machine machine =
        Machine.of(ConfigFactory.parseString("cores = 48, page-fault-ns = 1.5us"))
            .with(new MeasuredError(12, 40, 9));
    assertThat(Machine.of(ConfigFactory.parseString(machine.toProfile())).entries())
        .isEqualTo(machine.entries())
        .containsEntry("page-fault-ns", 1500L)
        .containsEntry("time-error-percent", 12L);
  }

  @Test
  void aProfileOfTheFirstReleaseClaimsNoMeasuredError() {
    Machine old = Machine.of(ConfigFactory.parseString("format = 1, line-transfer-ns = 236"));
    assertThat(old.error().isKnown()).isFalse();
    assertThat(old.lineWaitNs()).isEqualTo(153);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "page-falt-ns = 3 | :2: unknown key 'page-falt-ns'; did you mean 'page-fault-ns'?",
        "atomic-ns = 0 | :2: atomic-ns: 0 is out of range",
        "line-spread-percent = 101 | :2: line-spread-percent: 101 is out of range",
        "cores = many | :2: cores: 'many' is not a whole number",
        "format = 2 | :2: format: 2 is newer"
      })
  void aFaultNamesItsFileLineAndCause(String line, String complaint) throws IOException {
    Path file = Files.writeString(folder.resolve("m.conf"), "# mine\n" + line + "\n");
    assertThatThrownBy(() -> Machine.of(ConfigFactory.parseFile(file.toFile())))
        .isInstanceOf(BadInputException.class)
        .hasMessageStartingWith(file + complaint);
  }
}
