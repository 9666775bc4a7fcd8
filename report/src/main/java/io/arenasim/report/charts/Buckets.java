package io.arenasim.report.charts;

/** Divides {@code 0..total} into at most {@code most} runs of equal width. */
record Buckets(long width, int count) {
  static Buckets of(long total, int most) {
    long last = Math.max(0, total - 1);
    long width = last / most + 1;
    return new Buckets(width, (int) (last / width + 1));
  }

  /** What lies beyond the total counts as in the last bucket. */
  int indexOf(long position) {
    return (int) Math.min(count - 1L, position / width);
  }
}
