package io.arenasim.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import com.typesafe.config.ConfigFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class ActorGroupTest {
  private static final ActorTestKit KIT = ActorTestKit.create(ConfigFactory.load());

  /** Passed on from each arena to the one before, until {@code hops} is zero. */
  record Relay(int hops, boolean wakes) implements Request<String> {}

  record AskItself() implements Request<String> {}

  record Refuse() implements Request<String> {}

  private final ActorGroup actors = new ActorGroup(KIT.system(), Echo::new, null);

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void anActorMayAskOthersWhileItAnswers() {
    assertThat(actors.ask(Address.arena(2), new Relay(2, false)))
        .isEqualTo("arena-2 arena-1 arena-0");
  }

  @Test
  void aFailureReachesWhoeverAskedAndTheActorLivesOn() {
    assertThatThrownBy(() -> actors.ask(Address.KERNEL, new Refuse()))
        .hasMessageContaining("Refuse");
    assertThat(actors.ask(Address.KERNEL, new Relay(0, false))).isEqualTo("kernel");
  }

  @Test
  void aRequestForAnActorThatIsStillAnsweringFailsLoudly() {
    assertThatThrownBy(() -> actors.ask(Address.KERNEL, new AskItself()))
        .hasMessageContaining("while it was busy");
  }

  @Test
  void wakesComeBackWithTheOutermostReplyAndOnlyOnce() {
    Waking waking = (Waking) actors.route(Address.arena(1), new Relay(1, true));

    assertThat(waking.reply()).isEqualTo("arena-1 arena-0");
    assertThat(waking.events()).containsExactly(101, 1, 100, 0);
    assertThat(actors.route(Address.arena(1), new Relay(1, false))).isEqualTo("arena-1 arena-0");
  }

  @Test
  void noWakeIsLostInSilence() {
    assertThatThrownBy(() -> actors.ask(Address.arena(0), new Relay(0, true)))
        .hasMessageContaining("nobody would resume it");
  }

  @Test
  void aPartReachesOnlyItsOwnActorsAndTheWholeStillReachesAll() {
    ActorGroup part =
        actors.part(
            new int[] {Address.arena(2), Address.arena(1)}, (address, request) -> "elsewhere");

    assertThat(part.ask(Address.arena(2), new Relay(2, false)))
        .isEqualTo("arena-2 arena-1 elsewhere");
    assertThat(actors.ask(Address.arena(2), new Relay(2, false)))
        .isEqualTo("arena-2 arena-1 arena-0");
  }

  @Test
  void repliesFromNearAndFarKeepTheirOrder() {
    int[] arenas = {Address.arena(0), Address.arena(1), Address.arena(2)};
    actors.askEach(arenas, new Relay(0, false));
    actors.giveUp(address -> address == Address.arena(1), (address, request) -> "moved");

    assertThat(actors.askEach(arenas, new Relay(0, false)))
        .containsExactly("arena-0", "moved", "arena-2");
  }

  private static final class Echo extends LaneActor {
    private final int address;
    private final ActorPort port;

    Echo(int address, ActorPort port) {
      super(port);
      this.address = address;
      this.port = port;
    }

    @Override
    protected Object answer(Request<?> request) {
      if (request instanceof AskItself) {
        return port.ask(address, new Relay(0, false));
      }
      if (!(request instanceof Relay relay)) {
        throw unexpected(request);
      }
      if (relay.wakes()) {
        port.wake(relay.hops(), 100 + relay.hops());
      }
      String name = Address.nameOf(address);
      int before = Address.arena(Address.numberOf(address) - 1);
      return relay.hops() == 0
          ? name
          : name + " " + port.ask(before, new Relay(relay.hops() - 1, relay.wakes()));
    }
  }
}
