package io.arenasim.cluster.watch;

import akka.actor.typed.javadsl.Behaviors;
import io.arenasim.cluster.net.Endpoint;
import io.arenasim.cluster.net.Member;
import io.arenasim.cluster.wire.Message.GetStatus;
import io.arenasim.cluster.wire.Message.MemberReport;
import io.arenasim.cluster.wire.Message.SpanProgress;
import io.arenasim.cluster.wire.Message.ToStatus;
import io.arenasim.experiments.sampling.Progress;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Answers {@code arenasim status} for one member. */
public final class StatusActor {
  static final String NAME = "status";

  private StatusActor() {}

  /** A launcher has no {@code activity}. */
  public static void startOn(Member member, @Nullable Activity activity) {
    member.spawn(
        Behaviors.<ToStatus>receiveMessage(
            message -> {
              if (message instanceof GetStatus question) {
                question.replyTo().tell(reportOf(member, activity));
              } else if (message instanceof SpanProgress news && activity != null) {
                activity.onSpanProgress(news);
              }
              return Behaviors.same();
            }),
        NAME);
  }

  /** Tells {@code nodes} how far the run is that {@code launcher} spreads over them. */
  public static void tellProgress(Member launcher, List<String> nodes, Progress progress) {
    boolean isFirst = true;
    for (String node : nodes) {
      launcher
          .<ToStatus>actorOn(Endpoint.parse(node), NAME)
          .tell(new SpanProgress(launcher.endpoint().toString(), progress, isFirst));
      isFirst = false;
    }
  }

  private static MemberReport reportOf(Member member, @Nullable Activity activity) {
    return activity == null
        ? new MemberReport(member.peers(), 0, List.of())
        : new MemberReport(member.peers(), activity.lanes(), activity.jobs());
  }
}
