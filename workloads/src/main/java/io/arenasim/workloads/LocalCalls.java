package io.arenasim.workloads;

/**
 * The fast path of a program: calls that concern no other thread, made many at a time without
 * leaving {@link Program#next}. The result is the same as if each were a {@link Step}.
 */
public interface LocalCalls {
  /** Makes none. */
  LocalCalls NONE = (calls, from, to, blocks) -> from;

  /**
   * Makes {@link PlannedCalls} in order, each after its pause, up to the first that must be a step.
   *
   * @param blocks by slot, as {@link BlockWords}; a malloc fills its slot and a free clears it
   * @return the number of the first call that it did not make
   */
  int make(long[] calls, int from, int to, long[] blocks);
}
