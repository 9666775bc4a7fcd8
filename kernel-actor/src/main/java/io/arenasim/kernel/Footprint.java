package io.arenasim.kernel;

import io.arenasim.machine.Platform;

/** The resident memory of the whole process: the simulated pages, and what a recording measured. */
public final class Footprint {
  /**
   * The figures so far. In a forked child, they begin at the fork.
   *
   * @param outsideBytes what is resident and not malloc's: code, stacks, other mappings
   * @param sharedBytes the part of RSS that a forked child still shares with its relatives
   * @param forkedAtNs when the process came of a fork; zero if it did not
   */
  public record Totals(
      long rssBytes,
      long peakRssBytes,
      long outsideBytes,
      long outsideAtPeakBytes,
      long sharedBytes,
      long forkedAtNs) {}

  private final Residency residency;
  private final long pageBytes;
  private long outsideBytes;
  private long peakPages;
  private long peakBytes;
  private long outsideAtPeakBytes;
  private long forkedAtNs;
  private Trap.Shared measured = new Trap.Shared(0, 0);

  Footprint(Residency residency, Platform platform) {
    this.residency = residency;
    this.pageBytes = platform.pageBytes();
  }

  /** The peak of the simulated pages alone. */
  long peakPages() {
    return peakPages;
  }

  long outsidePages() {
    return outsideBytes / pageBytes;
  }

  void notePeak() {
    peakPages = Math.max(peakPages, residency.pages());
    if (rssBytes() > peakBytes) {
      peakBytes = rssBytes();
      outsideAtPeakBytes = outsideBytes;
    }
  }

  void setOutside(long bytes) {
    outsideBytes = bytes;
    notePeak();
  }

  void setShared(Trap.Shared shared) {
    measured = shared;
  }

  /** The peaks start anew, as Linux's do. */
  void fork(long nowNs) {
    residency.fork();
    forkedAtNs = nowNs;
    measured = new Trap.Shared(Long.MAX_VALUE, outsideBytes);
    peakPages = residency.pages();
    // The child maps fewer file pages than its parent, so what lies outside is yet to be measured.
    peakBytes = peakPages * pageBytes;
    outsideAtPeakBytes = 0;
  }

  /** The simulation misses writes to small inherited blocks, which only a measurement shows. */
  Totals totals() {
    long sharedBytes =
        Math.min(residency.inheritedBytes(), measured.heapBytes())
            + Math.min(outsideBytes, measured.outsideBytes());
    return new Totals(
        rssBytes(),
        Math.max(peakBytes, rssBytes()),
        outsideBytes,
        outsideAtPeakBytes,
        sharedBytes,
        forkedAtNs);
  }

  private long rssBytes() {
    return residency.pages() * pageBytes + outsideBytes;
  }
}
