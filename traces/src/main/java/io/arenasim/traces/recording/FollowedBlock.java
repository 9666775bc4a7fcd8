package io.arenasim.traces.recording;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** A large block whose used pages were noted. Its pages count from the one in which it starts. */
final class FollowedBlock {
  /** Pages that were found used, and had not been at {@code sinceNs}. */
  record PageRun(long sinceNs, long first, long count) {}

  /** A part of the block, in bytes from its start. */
  record Extent(long offset, long sizeBytes) {}

  /** The sequence number of the record that announced it. */
  final long name;

  /** The runs that were read before the allocation was. */
  final List<PageRun> earlyRuns = new ArrayList<>();

  long id;
  int thread;
  int log;
  boolean isLive;

  private final BitSet touched = new BitSet();
  private long pageBytes = 1;
  private long startOffset;
  private long sizeBytes;

  FollowedBlock(long name) {
    this.name = name;
  }

  void place(long address, long sizeBytes, int pageBytes) {
    this.pageBytes = pageBytes;
    this.startOffset = Long.remainderUnsigned(address, pageBytes);
    this.sizeBytes = sizeBytes;
    isLive = true;
  }

  /** Only the pages that lie wholly within the block are judged. */
  int wholePages() {
    return endPage() - firstPage();
  }

  /** How many pages the early runs name, of those that may have been used by then. */
  int earlyPages(long untilNs) {
    BitSet pages = new BitSet();
    for (PageRun run : earlyRuns) {
      if (run.sinceNs() <= untilNs) {
        pages.set(within(run.first()), within(run.first() + run.count()));
      }
    }
    return pages.cardinality();
  }

  /** The parts of the run that no earlier one had. A partial page goes with its neighbour. */
  List<Extent> touch(PageRun run) {
    List<Extent> extents = new ArrayList<>();
    int end = within(run.first() + run.count());
    int from = touched.nextClearBit(within(run.first()));
    while (from < end) {
      int next = touched.nextSetBit(from);
      int to = next < 0 ? end : Math.min(next, end);
      touched.set(from, to);
      extents.add(extent(from == firstPage() ? 0 : from, to));
      from = touched.nextClearBit(to);
    }
    return extents;
  }

  /** It reaches one byte into its last page, and so covers as many pages at any other address. */
  private Extent extent(int from, int to) {
    long offset = Math.max(from * pageBytes - startOffset, 0);
    return new Extent(
        offset, to == endPage() ? sizeBytes - offset : (to - from - 1) * pageBytes + 1);
  }

  private int firstPage() {
    return startOffset == 0 ? 0 : 1;
  }

  private int endPage() {
    return (int) ((startOffset + sizeBytes) / pageBytes);
  }

  private int within(long page) {
    return (int) Math.max(firstPage(), Math.min(page, endPage()));
  }
}
