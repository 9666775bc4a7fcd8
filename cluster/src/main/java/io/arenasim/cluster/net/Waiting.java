package io.arenasim.cluster.net;

import io.arenasim.io.FailureException;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.function.BooleanSupplier;

/** Blocking waits with a limit, for the threads that drive a member from outside its actors. */
public final class Waiting {
  private static final long POLL_MS = 25;

  private Waiting() {}

  /** Whether {@code condition} came true within {@code patience}. */
  public static boolean until(BooleanSupplier condition, Duration patience) {
    long startNs = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - startNs > patience.toNanos()) {
        return false;
      }
      pause(Duration.ofMillis(POLL_MS));
    }
    return true;
  }

  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      throw interrupted(e);
    }
  }

  /** The result of a stage that has its own time limit; its failure counts as one of I/O. */
  public static <T> T result(CompletionStage<T> stage) throws IOException {
    try {
      return stage.toCompletableFuture().get();
    } catch (InterruptedException e) {
      throw interrupted(e);
    } catch (ExecutionException e) {
      throw new IOException(e.getMessage(), e);
    }
  }

  /** Keeps the thread's interrupt, and gives the failure that ends its work. */
  public static FailureException interrupted(InterruptedException cause) {
    Thread.currentThread().interrupt();
    return new FailureException("interrupted", cause);
  }
}
