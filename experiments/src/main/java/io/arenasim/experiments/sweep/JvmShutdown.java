package io.arenasim.experiments.sweep;

/** Runs fail when a signal shuts the JVM down. Such failures must not be stored as results. */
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
