package io.arenasim.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import com.typesafe.config.ConfigFactory;
import io.arenasim.engine.time.EventLoop;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class LaneTest {
  private static final ActorTestKit KIT = ActorTestKit.create(ConfigFactory.load());

  /** Passed on from each actor to the next, until {@code hops} is zero. */
  record Relay(int hops) implements Request<String> {}

  record Refuse() implements Request<String> {}

  private final List<String> log = new ArrayList<>();
  private final EventLoop eventLoop =
      new EventLoop(1000, (thread, nowNs) -> log.add("thread " + thread));
  private final Lane lane = new Lane(KIT.system(), eventLoop, Echo::new, null);

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void anActorMayAskOthersWhileItAnswers() {
    assertThat(lane.ask(Address.arena(2), new Relay(2))).isEqualTo("arena-2 arena-1 arena-0");
  }

  @Test
  void aFailureReachesWhoeverAskedAndTheActorLivesOn() {
    assertThatThrownBy(() -> lane.ask(Address.KERNEL, new Refuse())).hasMessageContaining("Refuse");
    assertThat(lane.ask(Address.KERNEL, new Relay(0))).isEqualTo("kernel");
  }

  @Test
  void aThreadThatIsAheadWaitsForItsTurnBeforeAnythingShared() {
    eventLoop.wake(7, 100);
    lane.beginAhead(1, 200, Address.arena(1));
    lane.ask(Address.arena(1), new Relay(1));
    assertThat(log).containsExactly("arena-1", "thread 7", "arena-0");
  }

  private final class Echo extends LaneActor {
    private final int address;

    Echo(int address, Lane home) {
      super(home);
      this.address = address;
    }

    @Override
    protected Object answer(Request<?> request) {
      if (!(request instanceof Relay relay)) {
        throw unexpected(request);
      }
      String name = Address.nameOf(address);
      log.add(name);
      return relay.hops() == 0
          ? name
          : name
              + " "
              + lane.ask(Address.arena(Address.numberOf(address) - 1), new Relay(relay.hops() - 1));
    }
  }
}
