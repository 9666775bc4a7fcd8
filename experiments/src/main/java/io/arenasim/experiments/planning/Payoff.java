package io.arenasim.experiments.planning;

import io.arenasim.experiments.partition.Effort;

/** Weighs the work of a run's latest period against what its meetings would cost, or have. */
final class Payoff {
  /** A pause stops and starts every partition, which costs about half a meeting for each. */
  private static final int PAUSES_PER_MEETING = 2;

  private final long meetingNs;
  private Effort effort = Effort.NONE;
  private long pauses;
  private long fromNs;

  Payoff(long meetingNs) {
    this.meetingNs = meetingNs;
  }

  void add(Effort more) {
    effort = effort.plus(more);
  }

  void addPause() {
    pauses++;
  }

  long workNs() {
    return effort.workNs();
  }

  /** The virtual time at which the period began. */
  long fromNs() {
    return fromNs;
  }

  long costNs(int partitions, boolean predicts) {
    return (effort.meetings(predicts) + pauses * partitions / PAUSES_PER_MEETING) * meetingNs;
  }

  boolean pays(int partitions, boolean predicts) {
    return costNs(partitions, predicts) <= workNs();
  }

  /** Whether even the cheapest partitioning would. */
  boolean mayPay() {
    return pays(2, true);
  }

  void beginPeriod(long nowNs) {
    effort = Effort.NONE;
    pauses = 0;
    fromNs = nowNs;
  }
}
