package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.machine.Architecture;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** One of Debian's builds of glibc, which .ci/glibc-builds fetches. */
record RealBuild(Glibc glibc, Architecture architecture, boolean mayBeGone) {
  static final RealBuild DEBIAN_12 = new RealBuild(Glibc.V2_36, Architecture.X86_64, false);

  /** Those that every build of arenasim is tested against. */
  static final List<RealBuild> USUAL =
      List.of(DEBIAN_12, new RealBuild(Glibc.V2_41, Architecture.X86_64, false));

  static final List<RealBuild> OTHER_VERSIONS =
      Stream.of(Glibc.V2_31, Glibc.V2_43, Glibc.V2_44)
          .map(glibc -> new RealBuild(glibc, Architecture.X86_64, true))
          .toList();

  static final List<RealBuild> EMULATED =
      List.of(
          new RealBuild(Glibc.V2_36, Architecture.I386, false),
          new RealBuild(Glibc.V2_36, Architecture.AARCH64, false),
          new RealBuild(Glibc.V2_41, Architecture.AARCH64, false),
          new RealBuild(Glibc.V2_43, Architecture.AARCH64, true));

  /** The seven beyond the usual two. -Darenasim.builds=REGEX picks some by name. */
  static List<RealBuild> others() {
    return picked(Stream.concat(OTHER_VERSIONS.stream(), EMULATED.stream()).toList());
  }

  static List<RealBuild> picked(List<RealBuild> builds) {
    String names = System.getProperty("arenasim.builds", ".*");
    return builds.stream().filter(build -> build.toString().matches(names)).toList();
  }

  /** Without it a test skips; in CI that is a failure, unless Debian may have dropped the build. */
  RealGlibc real() {
    Optional<RealGlibc> real = RealGlibc.find(glibc, architecture);
    String need =
        "needs a C compiler and glibc "
            + this
            + " (see "
            + RealGlibc.variable(glibc, architecture)
            + ")";
    if (System.getenv("CI") != null && !mayBeGone) {
      assertThat(real).as(need).isPresent();
    }
    assumeTrue(real.isPresent(), need);
    return real.get();
  }

  /** The model of the process that the replayer is. */
  Setup setup(Tunables tunables) {
    return Setup.of(glibc, real().platform(), RealGlibc.cores(), tunables);
  }

  @Override
  public String toString() {
    return architecture == Architecture.X86_64 ? glibc.name() : glibc + "-" + architecture;
  }
}
