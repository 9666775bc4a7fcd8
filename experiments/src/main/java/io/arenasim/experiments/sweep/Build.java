package io.arenasim.experiments.sweep;

import java.util.Objects;

/** Which arenasim this is. Results of different versions are never mixed. */
public final class Build {
  private Build() {}

  /** The version in the jar's manifest. */
  public static String version() {
    return Objects.requireNonNullElse(
        Build.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }
}
