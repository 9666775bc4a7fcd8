package io.arenasim.cluster.net;

import io.arenasim.io.FailureException;
import java.time.Duration;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * How long to keep trying what fails while a cluster is starting: a name that is not yet known, a
 * route that is not yet up, or a member that does not yet listen.
 *
 * @param reasons hears why an attempt failed, whenever that differs from the time before
 */
public record Patience(Duration limit, Consumer<String> reasons) {
  private static final Duration BETWEEN_ATTEMPTS = Duration.ofMillis(300);

  /** The usual wait for a seed. */
  public static Patience toJoin(Consumer<String> reasons) {
    return new Patience(
        Member.settings().resolve().getDuration("arenasim.cluster.join-patience"), reasons);
  }

  public static Patience of(Duration limit) {
    return new Patience(limit, reason -> {});
  }

  /** Repeats {@code attempt} while it throws a {@link FailureException} and there is time left. */
  public <T> T retry(Supplier<T> attempt) {
    long startNs = System.nanoTime();
    String told = "";
    while (true) {
      try {
        return attempt.get();
      } catch (FailureException e) {
        if (System.nanoTime() - startNs > limit.toNanos()) {
          throw e;
        }
        if (!told.equals(e.getMessage())) {
          told = String.valueOf(e.getMessage());
          reasons.accept(told);
        }
        Waiting.pause(BETWEEN_ATTEMPTS);
      }
    }
  }
}
