package io.arenasim.cluster.link;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.testkit.typed.javadsl.ActorTestKit;
import akka.actor.typed.ActorRef;
import io.arenasim.cluster.wire.Message.Piece;
import io.arenasim.cluster.wire.Message.Pulse;
import io.arenasim.cluster.wire.Message.ToLink;
import java.util.Random;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;

class LinkEndTest {
  private static final ActorTestKit KIT = ActorTestKit.create();

  private final BlockingQueue<byte[]> inbox = new LinkedBlockingQueue<>();
  private final ActorRef<ToLink> end = KIT.spawn(LinkEnd.create(self -> {}, inbox));

  @AfterAll
  static void stop() {
    KIT.shutdownTestKit();
  }

  @Test
  void aFrameOfManyPiecesArrivesWholeAndThenTheEnd() throws InterruptedException {
    byte[] frame = new byte[2 * LinkEnd.PIECE_BYTES + 1];
    new Random(1).nextBytes(frame);
    ActorRef<ToLink> other =
        KIT.spawn(
            LinkEnd.create(self -> end.tell(new Pulse(self, 0)), new LinkedBlockingQueue<>()));

    other.tell(new LinkEnd.Send(frame));
    assertThat(next()).isEqualTo(frame);

    other.tell(new LinkEnd.Close());
    assertThat(next()).isEmpty();
  }

  @Test
  void aMissingPieceEndsTheLink() throws InterruptedException {
    end.tell(new Piece(0, new byte[] {1}, false));
    end.tell(new Piece(2, new byte[] {3}, true));

    assertThat(next()).isEmpty();
  }

  @Test
  void aMissingLastPieceIsNoticedAtTheNextPulse() throws InterruptedException {
    end.tell(new Piece(0, new byte[] {1}, true));
    end.tell(new Pulse(KIT.<ToLink>createTestProbe().ref(), 2));

    assertThat(next()).containsExactly(1);
    assertThat(next()).isEmpty();
  }

  private byte[] next() throws InterruptedException {
    return inbox.poll(1, TimeUnit.MINUTES);
  }
}
