package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Glibc;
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
  @CsvSource({
    "tour,V2_36",
    "tour,V2_41",
    "threads,V2_36",
    "threads,V2_41",
    "heaps,V2_36",
    "heaps,V2_41"
  })
  void theModelGivesTheSameListing(String name, Glibc version)
      throws IOException, URISyntaxException {
    Path stored = Path.of(getClass().getResource("listings").toURI());
    String listing =
        Oracle.listing(stored.resolve(name + ".trace"), Setup.of(version, 2, Tunables.DEFAULTS));
    Path actual = Files.writeString(folder.resolve("actual"), listing);
    assertThat(Listings.firstDifference(stored.resolve(name + "-" + version + ".listing"), actual))
        .isEmpty();
  }
}
