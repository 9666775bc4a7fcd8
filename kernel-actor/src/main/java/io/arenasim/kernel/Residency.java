package io.arenasim.kernel;

import io.arenasim.machine.Platform;
import java.util.List;

/** The resident pages of a process, by why they are resident. None is both touched and filled. */
final class Residency {
  private final PageSet touched;
  private final PageSet filled;

  /** The touched pages that were inherited at a fork, and have not been written since. */
  private PageSet inherited;

  Residency(Platform platform) {
    touched = new PageSet(platform);
    filled = new PageSet(platform);
    inherited = new PageSet(platform);
  }

  /** Those that the process has used. */
  PageSet touched() {
    return touched;
  }

  /** Those that only came along with a huge page. */
  PageSet filled() {
    return filled;
  }

  long pages() {
    return touched.size() + filled.size();
  }

  long pagesWithin(long start, long end) {
    return touched.count(start, end) + filled.count(start, end);
  }

  /** Makes all of a page-aligned range resident. */
  void fill(long start, long end) {
    filled.add(start, end);
    touched.forEachRun(start, end, filled::remove);
  }

  /** Counts the filled pages of a page-aligned range as used; returns how many there were. */
  long useFilled(long start, long end) {
    filled.forEachRun(start, end, touched::add);
    return filled.remove(start, end);
  }

  /** Repeats a range's pages so far away, where the range does not overlap itself. */
  void copy(long start, long end, long shift) {
    for (PageSet pages : List.of(touched, filled, inherited)) {
      pages.forEachRun(start, end, (from, to) -> pages.add(from + shift, to + shift));
    }
  }

  void fork() {
    inherited = touched.copy();
  }

  long inheritedBytes() {
    return inherited.bytes();
  }

  /** Gives the process its own copy of the range's inherited pages; returns how many there were. */
  long unshare(long start, long end) {
    return inherited.size() == 0 ? 0 : inherited.remove(start, end);
  }

  void remove(long start, long end) {
    unshare(start, end);
    touched.remove(start, end);
    if (filled.size() > 0) {
      filled.remove(start, end);
    }
  }
}
