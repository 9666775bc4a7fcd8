package io.arenasim.cluster.launch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;

class BacklogTest {
  private static final Set<String> BOTH = Set.of("a", "b");

  private final Backlog backlog = new Backlog(2);

  @Test
  void aJobThatFailedOnOneNodeWaitsForAnother() {
    assertThat(backlog.take("a", BOTH)).hasValue(0);
    assertThat(backlog.retryAfterFailure(0, "a", BOTH)).isTrue();

    assertThat(backlog.take("a", BOTH)).hasValue(1);
    assertThat(backlog.take("a", BOTH)).isEmpty();
    assertThat(backlog.take("b", BOTH)).hasValue(0);
  }

  @Test
  void theOnlyNodeLeftGetsASecondGoAndNoThird() {
    backlog.take("a", BOTH);
    backlog.retryAfterFailure(0, "a", BOTH);

    assertThat(backlog.take("a", Set.of("a"))).hasValue(0);
    assertThat(backlog.retryAfterFailure(0, "a", Set.of("a"))).isFalse();
  }

  @Test
  void aJobThatKeepsLosingItsNodeIsGivenUp() {
    int attempts = 0;
    do {
      assertThat(backlog.take("a", BOTH)).hasValue(0);
      attempts++;
    } while (backlog.retry(0));

    assertThat(attempts).isEqualTo(Backlog.MAX_ATTEMPTS);
  }
}
