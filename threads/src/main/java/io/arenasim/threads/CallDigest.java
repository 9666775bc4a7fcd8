package io.arenasim.threads;

/** The running hash of a thread's calls. */
public final class CallDigest {
  private static final long ODD_MIXER = 0x9e3779b97f4a7c15L;

  private CallDigest() {}

  /** Takes in a call that returned {@code result} at {@code endNs}. */
  public static long mix(long digest, long result, long endNs) {
    return (Long.rotateLeft(digest, 29) ^ result) * ODD_MIXER + endNs;
  }
}
