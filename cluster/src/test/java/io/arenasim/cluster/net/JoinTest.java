package io.arenasim.cluster.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.cluster.wire.Message.Hello;
import io.arenasim.cluster.wire.Message.Welcome;
import io.arenasim.experiments.sweep.Build;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JoinTest {
  private static final Network LOOPBACK = Network.of(null, 0, null, null, false);
  private static Member newcomer;

  @BeforeAll
  static void start() {
    newcomer = Member.start(LOOPBACK, Member.Role.OWNER);
  }

  @AfterAll
  static void stop() {
    newcomer.close();
  }

  @Test
  void membersListenOnLoopbackUnlessToldOtherwise() {
    assertThat(LOOPBACK.bound().isLoopbackAddress()).isTrue();
    assertThat(newcomer.endpoint().host()).isEqualTo(LOOPBACK.bound().getHostAddress());
  }

  /** Only the check of the options runs here; it opens no socket. */
  @ParameterizedTest
  @ValueSource(strings = {"0.0.0.0", "192.0.2.1", "[2001:db8::1]"})
  void anyOtherAddressNeedsTlsOrAnExplicitWaiver(String host) {
    assertThatThrownBy(() -> Network.of(host, 0, null, null, false))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("--host", "--tls", "--insecure");
    assertThatThrownBy(() -> Network.of("127.0.0.1", 0, new Endpoint(host, 1), null, false))
        .hasMessageContainingAll("--join", "--tls", "--insecure");
  }

  @Test
  void aNodeOfAnotherVersionIsRefusedByName() {
    try (Member other = Member.start(LOOPBACK, Member.Role.OWNER)) {
      other.spawn(
          Behaviors.<Hello>receiveMessage(
              hello -> {
                hello.replyTo().tell(new Welcome("9.9.9"));
                return Behaviors.same();
              }),
          Handshake.ACTOR);

      assertThatThrownBy(() -> newcomer.join(other.endpoint(), Patience.of(Duration.ofMinutes(1))))
          .isInstanceOf(FailureException.class)
          .hasMessageContainingAll("it runs arenasim 9.9.9", "this is " + Build.version());
    }
  }

  @Test
  void aPortWhereNothingListensIsReportedAsSuch() throws IOException {
    try (Socket reserved = new Socket()) {
      reserved.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      Endpoint nobody = Endpoint.of(reserved.getLocalAddress(), reserved.getLocalPort());

      assertThatThrownBy(() -> newcomer.greet(nobody, Patience.of(Duration.ofMillis(300))))
          .hasMessageStartingWith("cannot join " + nobody + ": connection refused");
    }
  }

  @Test
  void debiansAddressForAHostsOwnNameLeadsToWhoeverListensOnThatHost() {
    Endpoint own = newcomer.endpoint();
    Endpoint alias = new Endpoint("127.0.1.1", own.port());

    assertThat(newcomer.locate(alias)).isEqualTo(own);
    assertThat(LOOPBACK.locate(alias)).isEqualTo(own);
    Endpoint neighbour = new Endpoint("127.0.0.2", own.port());
    assertThat(newcomer.locate(neighbour)).isEqualTo(neighbour);
  }

  @Test
  void aFailureIsRetriedAndToldOnceButBadInputIsNot() {
    List<String> told = new ArrayList<>();
    Patience patience = new Patience(Duration.ofMinutes(1), told::add);
    Iterator<RuntimeException> failures =
        List.of(
                new FailureException("no host"),
                new FailureException("no host"),
                new BadInputException("bad"))
            .iterator();

    assertThatThrownBy(
            () ->
                patience.retry(
                    () -> {
                      throw failures.next();
                    }))
        .hasMessage("bad");
    assertThat(told).containsExactly("no host");
  }

  @Test
  void aPortThatIsTakenIsReportedAsSuch() {
    Network taken = LOOPBACK.onPort(newcomer.endpoint().port());

    assertThatThrownBy(() -> Member.start(taken, Member.Role.OWNER))
        .isInstanceOf(FailureException.class)
        .hasMessageContainingAll("cannot listen on " + newcomer.endpoint(), "in use");
  }
}
