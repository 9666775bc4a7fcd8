package io.arenasim.experiments.planning;

import static java.util.Objects.requireNonNull;

import io.arenasim.engine.time.Turn;
import io.arenasim.experiments.partition.Effort;
import io.arenasim.experiments.partition.Partitioning;
import io.arenasim.experiments.partition.RemoteNodes;
import io.arenasim.experiments.partition.Rerun;
import io.arenasim.experiments.partition.Round;
import io.arenasim.experiments.spec.Experiment;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Decides when a run parts, joins again or moves to other nodes. No result depends on it. */
final class Planner {
  /** A run is judged over periods of as much work as this many meetings cost. */
  private static final int MEETINGS_PER_PERIOD = 25;

  /** After a round with no meeting, partitions report this much less often. */
  private static final int CALM_STRETCHES_PER_REPORT = 4;

  /** Surveys take no more than this fraction of the time. */
  private static final int SURVEY_DIVISOR = 20;

  /** Until it has done this much work, a run's threads may still be finding their arenas. */
  private static final long SETTLING_NS = 100_000_000;

  /** The nodes may lose this much, on top of what a rerun would take, before there is one. */
  private static final long NETWORK_ALLOWANCE_NS = 2_000_000_000;

  private final Lanes lanes;
  private final PartitionDealer dealer;
  private final Rerun.Caution caution;
  private final Supplier<Survey> surveys;
  private final long expectedCalls;
  private final boolean hasFixedInterval;
  private final long farMeetingNs;
  private final long shortestPeriodNs;
  private final Payoff here;
  private final Payoff far;

  private Effort total = Effort.NONE;
  private long periodNs;
  private long surveyDueNs;
  private long networkLossNs;
  private long fruitlessNs;
  private int stretchesPerReport = 1;

  /** Whether actors live on several nodes, where they then stay. */
  private boolean isPlaced;

  /**
   * @param expectedCalls zero if the run is never to part
   */
  Planner(
      Experiment experiment,
      long expectedCalls,
      Lanes lanes,
      @Nullable RemoteNodes nodes,
      Rerun.Caution caution,
      Supplier<Survey> surveys) {
    this.expectedCalls = expectedCalls;
    this.lanes = lanes;
    this.caution = caution;
    this.surveys = surveys;
    dealer = new PartitionDealer(lanes, nodes);
    hasFixedInterval = experiment.intervalNs() != 0;
    isPlaced = nodes != null && nodes.dealsOut();
    farMeetingNs = isPlaced ? 0 : lanes.meetingNs() * PartitionDealer.NETWORK_FACTOR;
    shortestPeriodNs = lanes.meetingNs() * MEETINGS_PER_PERIOD;
    periodNs = shortestPeriodNs;
    here = new Payoff(lanes.meetingNs());
    far = new Payoff(farMeetingNs);
  }

  long calls() {
    return total.calls();
  }

  void onPause() {
    here.addPause();
    // Automatic snapshots are a few hundred, however long the run.
    if (hasFixedInterval) {
      far.addPause();
      networkLossNs += isPlaced ? farMeetingNs : 0;
    }
  }

  /**
   * @param partitioning under which the effort was made; null if the run was joined
   */
  void onEffort(Effort effort, @Nullable Partitioning partitioning, long nowNs) {
    total = total.plus(effort);
    fruitlessNs = effort.calls() > 0 ? 0 : fruitlessNs + effort.workNs();
    here.add(effort);
    far.add(effort);
    boolean isCalm = partitioning != null && effort.meetings(partitioning.predicts()) == 0;
    stretchesPerReport = isCalm ? CALM_STRETCHES_PER_REPORT : 1;
    if (isPlaced) {
      long waits =
          partitioning == null ? effort.requests() : effort.meetings(partitioning.predicts());
      networkLossNs = Math.max(0, networkLossNs + waits * farMeetingNs - effort.workNs());
      if (networkToleranceNs() < 0 && total.calls() < expectedCalls) {
        throw Rerun.onOneNode(nowNs);
      }
    }
  }

  Round.Terms termsOf(long[] events, long untilNs) {
    return new Round.Terms(
        events,
        untilNs,
        isPlaced ? farMeetingNs : lanes.meetingNs(),
        isPlaced ? Math.max(0, networkToleranceNs()) : periodNs,
        stretchesPerReport,
        total.workNs() < lanes.warmUpNs() ? 1 : lanes.count());
  }

  /** For a joined run: how it should part, or null. */
  @Nullable Partitioning part(long nowNs) {
    if (!maySurvey(nowNs) || (!isPlaced && here.workNs() < periodNs)) {
      return null;
    }
    Partitioning parted = isPlaced ? whereTheyLive() : onThisNode(nowNs);
    here.beginPeriod(nowNs);
    return parted;
  }

  /** For a parted run, after a round. */
  boolean staysParted(Partitioning parted, boolean wasCut, long nowNs) {
    if (fruitlessNs > Round.MAX_FRUITLESS_NS) {
      return false;
    }
    int count = parted.partitions().size();
    if (isPlaced || (!wasCut && here.workNs() + here.costNs(count, parted.predicts()) < periodNs)) {
      return !wasCut;
    }
    boolean stays = !wasCut && here.pays(count, parted.predicts());
    // Longer periods keep a run whose meetings come in bursts from parting between the bursts.
    periodNs = stays ? Math.max(shortestPeriodNs, periodNs - shortestPeriodNs) : periodNs * 2;
    here.beginPeriod(nowNs);
    return stays;
  }

  /** At a pause: the partitions to move to other nodes now, or null. */
  @Nullable Partitioning move(long nowNs) {
    // A node simulates all that went before, which only a longer rest of the run makes up for.
    if (isPlaced
        || nowNs < caution.moveFromNs()
        || total.calls() > expectedCalls / 2
        || far.workNs() < Math.max(shortestPeriodNs, total.workNs() / 4)) {
      return null;
    }
    Survey survey = surveys.get();
    String obstacle = survey.obstacle(dealer.maxPartitions());
    Partitioning moved = obstacle == null ? dealer.overAllNodes(survey) : null;
    if (moved != null && moved.untilNs() != Turn.NEVER) {
      obstacle = Obstacles.DEALINGS;
    } else if (moved != null && !far.pays(2, moved.predicts())) {
      obstacle = Obstacles.MEETINGS;
    }
    far.beginPeriod(nowNs);
    if (obstacle != null) {
      String reason = obstacle;
      lanes.tell(listener -> listener.onKeptOnNode(reason, isSettled()));
      return null;
    }
    isPlaced = requireNonNull(moved).partitions().stream().anyMatch(each -> each.node() != 0);
    return isPlaced ? moved : null;
  }

  /** Once all calls are made, only the threads' exits are left. */
  private boolean maySurvey(long nowNs) {
    return nowNs >= caution.partFromNs()
        && total.calls() < expectedCalls
        && fruitlessNs == 0
        && total.workNs() >= surveyDueNs;
  }

  private @Nullable Partitioning whereTheyLive() {
    Survey survey = survey();
    return survey.obstacle(Integer.MAX_VALUE) == null ? dealer.whereTheyLive(survey) : null;
  }

  private @Nullable Partitioning onThisNode(long nowNs) {
    if (!here.mayPay()) {
      return refuse(Obstacles.MEETINGS);
    }
    Survey survey = survey();
    String obstacle = survey.obstacle(dealer.maxPartitions());
    if (obstacle != null) {
      Partitioning slice = forOneSlice(survey, nowNs);
      return slice == null ? refuse(obstacle) : slice;
    }
    if (isTooSoon(survey.untilNs(), nowNs)) {
      return refuse(Obstacles.DEALINGS);
    }
    Partitioning parted = dealer.onThisNode(survey, dealer.maxPartitions());
    // Fewer and larger partitions are quicker to stop for each snapshot.
    for (int count = parted.partitions().size() / 2;
        !pays(parted) && lanes.count() > 1 && count >= 2 && survey.obstacle(count) == null;
        count /= 2) {
      parted = dealer.onThisNode(survey, count);
    }
    return pays(parted) ? parted : refuse(Obstacles.MEETINGS);
  }

  private @Nullable Partitioning forOneSlice(Survey survey, long nowNs) {
    Slice slice = survey.slice(nowNs);
    if (slice == null
        || isTooSoon(slice.untilNs(), nowNs)
        || slice.members().size() > dealer.maxPartitions()) {
      return null;
    }
    Partitioning parted = dealer.onThisNode(slice);
    return pays(parted) ? parted : null;
  }

  /** Parting is not worth it for less than a period. */
  private boolean isTooSoon(long untilNs, long nowNs) {
    return untilNs - nowNs <= nowNs - here.fromNs();
  }

  private boolean pays(Partitioning parted) {
    return here.pays(parted.partitions().size(), parted.predicts());
  }

  private @Nullable Partitioning refuse(String obstacle) {
    lanes.tell(listener -> listener.onKeptOnLane(obstacle));
    return null;
  }

  private Survey survey() {
    Survey survey = surveys.get();
    surveyDueNs = lanes.meetingNs() == 0 ? 0 : total.workNs() + survey.costNs() * SURVEY_DIVISOR;
    return survey;
  }

  private boolean isSettled() {
    return total.workNs() >= SETTLING_NS;
  }

  private long networkToleranceNs() {
    return total.workNs() + NETWORK_ALLOWANCE_NS - networkLossNs;
  }
}
