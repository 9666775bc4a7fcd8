package io.arenasim.kernel;

import static org.assertj.core.api.Assertions.assertThat;

import com.typesafe.config.ConfigFactory;
import io.arenasim.machine.Machine;
import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;

class CoreSchedulerTest {
  private final Map<Integer, Long> woken = new LinkedHashMap<>();
  private final CoreScheduler scheduler =
      new CoreScheduler(
          2, Machine.of(ConfigFactory.parseString("context-switch-ns = 20")), woken::put);

  @Test
  void aThreadGoesBackToItsLastCoreIfThatIsIdle() {
    assertThat(scheduler.acquire(1, 1)).isEqualTo(1);
    assertThat(scheduler.acquire(2, 1)).isZero();
  }

  @Test
  void aSliceIsRenewedOnlyWhileNobodyIsQueued() {
    scheduler.acquire(1, CoreScheduler.NO_CORE);
    scheduler.acquire(2, CoreScheduler.NO_CORE);
    assertThat(scheduler.renew(2, 1, 100)).isEqualTo(1);
    assertThat(scheduler.acquire(3, CoreScheduler.NO_CORE)).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.renew(2, 1, 200)).isEqualTo(CoreScheduler.NO_CORE);
    assertThat(scheduler.acquire(3, CoreScheduler.NO_CORE)).isEqualTo(1);
    scheduler.release(0, 300);
    assertThat(woken.keySet()).containsExactly(3, 2);
    assertThat(woken.get(3)).isBetween(210L, 230L);
    assertThat(woken.get(2)).isBetween(310L, 330L);
    assertThat(scheduler.acquire(2, 1)).isZero();
  }
}
