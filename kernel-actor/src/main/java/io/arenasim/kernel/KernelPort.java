package io.arenasim.kernel;

/** How user code reaches the kernel. */
public interface KernelPort {
  /**
   * A trap's result, and the state of the process after it.
   *
   * @param elapsedNs the virtual time that it took, with waiting
   */
  record Returned(long value, long elapsedNs, long rssBytes, boolean isDead) {}

  Returned enter(Trap trap, long atNs);
}
