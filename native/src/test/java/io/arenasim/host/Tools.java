package io.arenasim.host;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

/** What tests need from the host. */
public final class Tools {
  private Tools() {}

  /** Skips the test without it, except in CI, where nothing may be missing. */
  public static void need(boolean isPresent, String what) {
    assumeTrue(isPresent || System.getenv("CI") != null, "needs " + what);
    assertThat(isPresent).as(what).isTrue();
  }
}
