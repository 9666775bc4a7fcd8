package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.releases.GlibcNames;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.verify.Listings;
import java.io.IOException;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Listings that the real glibc gave on two cores, for hosts that cannot run it. */
class StoredListingTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"tour,2.36", "tour,2.41", "threads,2.36", "threads,2.41", "heaps,2.36", "heaps,2.41"})
  void theModelGivesTheSameListing(String name, String version)
      throws IOException, URISyntaxException {
    Path stored = Path.of(getClass().getResource("listings").toURI());
    String listing =
        Oracle.listing(
            stored.resolve(name + ".trace"),
            Setup.of(GlibcNames.parse(version, warning -> {}), 2, Tunables.DEFAULTS));
    Path actual = Files.writeString(folder.resolve("actual"), listing);
    assertThat(Listings.firstDifference(stored.resolve(name + "-" + version + ".listing"), actual))
        .isEmpty();
  }
}
