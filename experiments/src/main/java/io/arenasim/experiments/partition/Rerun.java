package io.arenasim.experiments.partition;

/**
 * The run has to start again, more cautiously. Being deterministic, it repeats what it had found up
 * to its last snapshot. Each rerun gets several times as far, so all of them together take less
 * than the run itself.
 */
public final class Rerun extends RuntimeException {
  private static final long serialVersionUID = 1;
  private static final int GROWTH = 4;

  /** The virtual times before which a run does not part, and does not leave its node. */
  public record Caution(long partFromNs, long moveFromNs) {
    public static final Caution NONE = new Caution(0, 0);
  }

  private final long partFromNs;
  private final long moveFromNs;

  private Rerun(String reason, long partFromNs, long moveFromNs) {
    super(reason);
    this.partFromNs = partFromNs;
    this.moveFromNs = moveFromNs;
  }

  /** The partitions turned out to be coupled at this time. */
  public static Rerun joined(String reason, long atNs) {
    return new Rerun(reason, wellAfter(atNs), wellAfter(atNs));
  }

  /** By this time the network had cost more than it would to simulate everything again. */
  public static Rerun onOneNode(long atNs) {
    return new Rerun("the nodes spent their time waiting for each other", 0, wellAfter(atNs));
  }

  public Caution after(Caution before) {
    return new Caution(
        Math.max(partFromNs, before.partFromNs()), Math.max(moveFromNs, before.moveFromNs()));
  }

  private static long wellAfter(long atNs) {
    return Math.min(atNs + 1, Long.MAX_VALUE / GROWTH) * GROWTH;
  }
}
