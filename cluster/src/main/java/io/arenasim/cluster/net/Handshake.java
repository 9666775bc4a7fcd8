package io.arenasim.cluster.net;

import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.cluster.wire.Message.Hello;
import io.arenasim.cluster.wire.Message.Welcome;
import io.arenasim.cluster.wire.WireTypes;
import io.arenasim.experiments.sweep.Build;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.Locale;

/**
 * Before joining, a newcomer asks the seed for its version. Akka's own join retries for ever
 * without saying why it fails; this exchange finds the reason.
 */
final class Handshake {
  static final String ACTOR = "greeter";
  private static final String VERSION =
      Build.version() + " (protocol " + WireTypes.fingerprint() + ")";
  private static final Duration ATTEMPT = Duration.ofSeconds(2);

  private record Greeted(Endpoint endpoint, String version) {}

  private Handshake() {}

  /** Answers every newcomer with this member's version. */
  static void answerOn(Member member) {
    Welcome welcome = new Welcome(VERSION);
    member.spawn(
        Behaviors.<Hello>receiveMessage(
            hello -> {
              hello.replyTo().tell(welcome);
              return Behaviors.same();
            }),
        ACTOR);
  }

  /**
   * Finds {@code seed}, and returns once it has answered with the same version.
   *
   * @return its IP address and port, which are {@code member}'s own if it is the seed itself
   */
  static Endpoint greet(Member member, Endpoint seed, Patience patience) {
    Greeted greeted = patience.retry(() -> attempt(member, seed));
    if (!greeted.version().equals(VERSION)) {
      throw new FailureException(
          "cannot join %s: it runs arenasim %s and this is %s; every member needs the same version"
              .formatted(seed, greeted.version(), VERSION));
    }
    return greeted.endpoint();
  }

  private static Greeted attempt(Member member, Endpoint seed) {
    try {
      Endpoint located = member.locate(seed);
      if (located.equals(member.endpoint())) {
        return new Greeted(located, VERSION);
      }
      connect(located);
      return new Greeted(located, ask(member, located).version());
    } catch (IOException | FailureException e) {
      throw new FailureException("cannot join " + seed + ": " + e.getMessage(), e);
    }
  }

  private static void connect(Endpoint seed) throws IOException {
    try {
      seed.connect();
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
      throw new IOException(reason + "; is 'arenasim node' running there?", e);
    }
  }

  private static Welcome ask(Member member, Endpoint seed) throws IOException {
    try {
      return Waiting.result(member.<Hello, Welcome>ask(seed, ACTOR, Hello::new, ATTEMPT));
    } catch (IOException e) {
      String suspect =
          member.usesTls()
              ? "it has --tls with a certificate from the same authority"
              : "it does not need a certificate (--tls)";
      throw new IOException(
          "it accepts connections but does not answer; check that "
              + suspect
              + ", that this is the address it printed, and that it can connect back to "
              + member.endpoint(),
          e);
    }
  }
}
