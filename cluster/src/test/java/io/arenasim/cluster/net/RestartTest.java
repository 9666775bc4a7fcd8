package io.arenasim.cluster.net;

import static org.assertj.core.api.Assertions.assertThat;

import akka.actor.ActorRef;
import akka.actor.SystemGuardian;
import akka.actor.typed.javadsl.Adapter;
import akka.actor.typed.javadsl.Behaviors;
import java.io.IOException;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.IOUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A member that was cut off starts again on its own port. */
class RestartTest {
  private static final Network LOOPBACK = Network.of(null, 0, null, null, false);

  /** Akka's transport is such a hook, and now and then it never answers either. */
  @ParameterizedTest
  @EnumSource(names = {"NODE", "OWNER"})
  void aMemberEndsAlthoughPartOfItNeverFinishesClosing(Member.Role role) {
    Member member = Member.start(LOOPBACK, role);
    ActorRef silent = Adapter.toClassic(member.spawn(Behaviors.ignore(), "silent"));
    member
        .system()
        .classicSystem()
        .actorSelection("/system")
        .tell(SystemGuardian.RegisterTerminationHook$.MODULE$, silent);

    member.close();

    assertThat(member.system().getWhenTerminated().toCompletableFuture()).isCompleted();
  }

  @Test
  void aRestartWaitsForItsPortAndSaysWhy() throws IOException {
    List<String> reasons = new ArrayList<>();
    try (ServerSocket holder = new ServerSocket(0, 1, LOOPBACK.bound());
        Member member =
            Member.restart(
                LOOPBACK.onPort(holder.getLocalPort()),
                Member.Role.OWNER,
                reason -> {
                  reasons.add(reason);
                  IOUtils.closeQuietly(holder);
                })) {
      assertThat(member.endpoint().port()).isEqualTo(holder.getLocalPort());
      assertThat(reasons).singleElement().asString().contains("cannot listen");
    }
  }
}
