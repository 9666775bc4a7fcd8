package io.arenasim.experiments.sweep;

/** A signal tears down what runs depend on, and the failures that follow are not theirs. */
public final class JvmShutdown {
  private JvmShutdown() {}

  /** Whether the JVM is shutting down, which it only reveals by refusing changes to its hooks. */
  public static boolean hasBegun() {
    try {
      Runtime.getRuntime().removeShutdownHook(Thread.currentThread());
      return false;
    } catch (IllegalStateException e) {
      return true;
    }
  }
}
