package io.arenasim.io;

import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Work that is done when its owner closes it or, after a signal, when the JVM ends. The JVM runs
 * its own hooks side by side; these run newest first, so a folder is emptied before it is removed.
 */
public final class ExitCleanup implements AutoCloseable {
  private static final Deque<ExitCleanup> PENDING = new ConcurrentLinkedDeque<>();

  static {
    try {
      Runtime.getRuntime().addShutdownHook(new Thread(ExitCleanup::closeAll, "exit-cleanup"));
    } catch (IllegalStateException alreadyShuttingDown) {
      // Each owner still closes its own, if it gets that far.
    }
  }

  private final Runnable work;

  private ExitCleanup(Runnable work) {
    this.work = work;
  }

  /** Registers {@code work}, which must be safe to repeat and to run on any thread. */
  public static ExitCleanup of(Runnable work) {
    ExitCleanup cleanup = new ExitCleanup(work);
    PENDING.addFirst(cleanup);
    return cleanup;
  }

  @Override
  public void close() {
    try {
      work.run();
    } finally {
      PENDING.remove(this);
    }
  }

  private static void closeAll() {
    for (ExitCleanup newest = PENDING.peek(); newest != null; newest = PENDING.peek()) {
      newest.close();
    }
  }
}
