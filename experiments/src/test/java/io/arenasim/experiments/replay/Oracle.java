package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.host.NativeTool;
import io.arenasim.host.verify.Listings;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;

/** The real glibc and the model, side by side. */
public final class Oracle {
  public static final LocalSystem LOCAL = LocalSystem.start();

  private Oracle() {}

  static List<Glibc> versions() {
    return List.of(Glibc.V2_36, Glibc.V2_41);
  }

  /** The real thing; without it a test skips, except in CI. */
  static RealGlibc real(Glibc version) {
    Optional<RealGlibc> real =
        NativeTool.hasCompiler() ? RealGlibc.find(version) : Optional.empty();
    String need =
        "needs a C compiler and glibc " + version + " (see " + RealGlibc.variable(version) + ")";
    if (System.getenv("CI") != null) {
      assertThat(real).as(need).isPresent();
    }
    assumeTrue(real.isPresent(), need);
    return real.get();
  }

  static Tunables tunables(String text) {
    return Tunables.parse(
        text,
        warning -> {
          throw new AssertionError(warning);
        });
  }

  public static String listing(Path trace, Setup setup) {
    StringWriter listing = new StringWriter();
    try (TraceReader reader = Traces.open(trace);
        Session session = new Session(LOCAL.system(), setup)) {
      Replay.list(reader, session, listing, Replay.Commentator.SILENT);
    }
    return listing.toString();
  }

  public static void assertAgrees(Path trace, Glibc version, String tunables) throws IOException {
    Path expected = trace.resolveSibling("expected");
    real(version).replay(trace, tunables(tunables), expected);
    String listing = listing(trace, Setup.of(version, RealGlibc.cores(), tunables(tunables)));
    Path actual = Files.writeString(trace.resolveSibling("actual"), listing);
    assertThat(listing).isNotEmpty();
    assertThat(Listings.firstDifference(expected, actual)).isEmpty();
  }
}
