package io.arenasim.arenas.settings;

/** The parameters of {@code mallopt}, each the run-time twin of a tunable. */
public enum MalloptParameter {
  M_MXFAST(Tunable.MXFAST),
  M_TRIM_THRESHOLD(Tunable.TRIM_THRESHOLD),
  M_TOP_PAD(Tunable.TOP_PAD),
  M_MMAP_THRESHOLD(Tunable.MMAP_THRESHOLD),
  M_MMAP_MAX(Tunable.MMAP_MAX),
  M_ARENA_TEST(Tunable.ARENA_TEST),
  M_ARENA_MAX(Tunable.ARENA_MAX);

  public final Tunable tunable;

  MalloptParameter(Tunable tunable) {
    this.tunable = tunable;
  }
}
