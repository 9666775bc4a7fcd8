package io.arenasim.cluster.net;

import akka.actor.typed.ActorRef;
import akka.actor.typed.ActorRefResolver;
import akka.actor.typed.ActorSystem;
import akka.actor.typed.javadsl.AskPattern;
import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.cluster.wire.Message.Hello;
import io.arenasim.cluster.wire.Message.Welcome;
import io.arenasim.cluster.wire.WireTypes;
import io.arenasim.experiments.sweep.Build;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.Locale;

/** The exchange before a join. Akka would retry for ever in silence; this says what is wrong. */
final class Handshake {
  static final String ACTOR = "greeter";
  private static final String VERSION =
      Build.version() + " (protocol " + WireTypes.fingerprint() + ")";
  private static final Duration ATTEMPT = Duration.ofSeconds(2);
  private static final Duration BETWEEN_ATTEMPTS = Duration.ofMillis(200);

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

  /** Returns once {@code seed} has answered with the same version. It may still be starting. */
  static void greet(Member member, Endpoint seed, Duration patience) {
    long startNs = System.nanoTime();
    while (true) {
      try {
        connect(seed);
        requireSameVersion(seed, ask(member, seed));
        return;
      } catch (IOException e) {
        if (System.nanoTime() - startNs > patience.toNanos()) {
          throw new FailureException("cannot join " + seed + ": " + e.getMessage(), e);
        }
        Waiting.pause(BETWEEN_ATTEMPTS);
      }
    }
  }

  static void connect(Endpoint seed) throws IOException {
    try (Socket socket = new Socket()) {
      socket.connect(seed.socketAddress(), (int) ATTEMPT.toMillis());
    } catch (IOException e) {
      String reason = String.valueOf(e.getMessage()).toLowerCase(Locale.ROOT);
      throw new IOException(reason + "; is 'arenasim node' running there?", e);
    }
  }

  private static Welcome ask(Member member, Endpoint seed) throws IOException {
    ActorSystem<Void> system = member.system();
    ActorRef<Hello> greeter =
        ActorRefResolver.get(system).resolveActorRef(Member.addressOf(seed) + "/system/" + ACTOR);
    try {
      return Waiting.result(AskPattern.ask(greeter, Hello::new, ATTEMPT, system.scheduler()));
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

  private static void requireSameVersion(Endpoint seed, Welcome welcome) {
    if (!welcome.version().equals(VERSION)) {
      throw new FailureException(
          "cannot join %s: it runs arenasim %s and this is %s; every member needs the same version"
              .formatted(seed, welcome.version(), VERSION));
    }
  }
}
