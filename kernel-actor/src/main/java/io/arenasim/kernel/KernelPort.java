package io.arenasim.kernel;

/** How user code reaches the kernel. */
public interface KernelPort {
  /** A trap's result, and the virtual time that it took, waiting included. */
  record Returned(long value, long elapsedNs) {}

  Returned enter(Trap trap, long atNs);
}
