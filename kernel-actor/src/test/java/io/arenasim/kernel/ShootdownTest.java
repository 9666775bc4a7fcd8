package io.arenasim.kernel;

import static io.arenasim.kernel.TestProcess.MACHINE;
import static io.arenasim.kernel.TestProcess.PAGE;
import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import com.typesafe.config.ConfigFactory;
import io.arenasim.engine.ActorGroup;
import io.arenasim.engine.Address;
import io.arenasim.kernel.cores.CoreScheduler;
import io.arenasim.kernel.cores.Leaving;
import io.arenasim.machine.Cost;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What it costs to give pages back while the process runs on other cores. */
class ShootdownTest {
  private static final ActorTestKit KIT = ActorTestKit.create(ConfigFactory.load());
  private static final long CALL_NS = MACHINE.ns(Cost.SYSTEM_CALL);
  private static final long ALONE_NS = CALL_NS + MACHINE.ns(Cost.PAGE_RELEASE);
  private static final long LATER_NS = 1_000_000;

  private final TestProcess process = new TestProcess();
  private final ActorGroup actors =
      new ActorGroup(
          KIT.system(),
          (address, port) -> KernelActor.create(port, process.kernel, MACHINE, 2),
          null);

  @AfterEach
  void stopTheKernel() {
    actors.close();
  }

  @AfterAll
  static void stopActors() {
    KIT.shutdownTestKit();
  }

  @Test
  void everyWayOfGivingPagesBackWaitsForTheOtherCore() {
    long mapped = process.map(2 * PAGE);
    process.touch(mapped, 2 * PAGE);
    process.touch(process.sbrk(PAGE), PAGE);
    start(0);
    start(1);

    long[] costsNs = {
      costNs(new Trap.Madvise(mapped, PAGE), LATER_NS),
      costNs(new Trap.Munmap(mapped + PAGE, PAGE), 2 * LATER_NS),
      costNs(new Trap.Sbrk(-PAGE), 3 * LATER_NS)
    };

    assertThat(MACHINE.shootdownNs()).isPositive();
    assertThat(costsNs).containsOnly(ALONE_NS + MACHINE.shootdownNs());
  }

  @Test
  void aCoreWhoseThreadSleepsIsNotInterrupted() {
    long mapped = process.map(PAGE);
    process.touch(mapped, PAGE);
    start(0);
    actors.ask(Address.KERNEL, new KernelActor.ReleaseCore(start(1), Leaving.FOR_A_TIME, 0));

    assertThat(costNs(new Trap.Munmap(mapped, PAGE), LATER_NS)).isEqualTo(ALONE_NS);
  }

  @Test
  void pagesThatWereNeverTouchedAreInNoTlb() {
    long mapped = process.map(PAGE);
    start(0);
    start(1);

    assertThat(costNs(new Trap.Munmap(mapped, PAGE), LATER_NS)).isEqualTo(CALL_NS);
  }

  /** Returns the thread's core. */
  private int start(int thread) {
    return actors
        .ask(Address.KERNEL, new KernelActor.AcquireCore(thread, CoreScheduler.NO_CORE, 0))
        .core();
  }

  private long costNs(Trap trap, long atNs) {
    return actors.ask(Address.KERNEL, new KernelActor.Enter(trap, atNs)).elapsedNs();
  }
}
