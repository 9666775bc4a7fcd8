package io.arenasim.kernel;

/** How user code reaches the kernel. */
public interface KernelPort {
  /**
   * A trap's result, the virtual time that it took with waiting, and whether the process is dead.
   */
  record Returned(long value, long elapsedNs, boolean isDead) {}

  Returned enter(Trap trap, long atNs);
}
