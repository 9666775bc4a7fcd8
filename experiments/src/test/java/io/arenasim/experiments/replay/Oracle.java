package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.host.verify.Listings;
import io.arenasim.machine.Architecture;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;

/** The real glibc and the model, side by side. */
public final class Oracle {
  public static final LocalSystem LOCAL = LocalSystem.start();

  private Oracle() {}

  public static String listing(Path trace, Setup setup) {
    StringWriter listing = new StringWriter();
    try (TraceReader reader = Traces.open(trace);
        Session session = new Session(LOCAL.system(), setup)) {
      Replay.list(reader, session, listing, Replay.Commentator.SILENT);
    }
    return listing.toString();
  }

  public static void assertAgrees(Path trace, Glibc version, String tunables) throws IOException {
    assertAgrees(trace, new RealBuild(version, Architecture.X86_64, false), tunables);
  }

  /** Both sides get all the tunables, so the model must also know which of them glibc ignores. */
  static void assertAgrees(Path trace, RealBuild build, String tunables) throws IOException {
    Path expected = trace.resolveSibling("expected");
    build.real().replay(trace, Tunables.parse(tunables), expected);
    String listing = listing(trace, build.setup(Tunables.parse(tunables)));
    Path actual = Files.writeString(trace.resolveSibling("actual"), listing);
    assertThat(listing).isNotEmpty();
    assertThat(Listings.firstDifference(expected, actual))
        .as("%s with '%s'", build, tunables)
        .isEmpty();
  }
}
