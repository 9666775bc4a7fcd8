package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.host.verify.Listings;
import io.arenasim.host.verify.RealGlibc;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.Platform;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Listings that real builds gave on two cores, for hosts that cannot run them and for the day when
 * Debian no longer has them. -Darenasim.renew=true writes them anew from the builds.
 */
class StoredListingTest {
  private static final Path STORED =
      Path.of("src/test/resources/io/arenasim/experiments/replay/listings");

  @TempDir Path folder;

  static Stream<Arguments> listings() {
    Stream<RealBuild> distinct =
        RealBuild.others().stream()
            .filter(build -> build.mayBeGone() || build.architecture() == Architecture.I386);
    return Stream.concat(RealBuild.USUAL.stream(), distinct)
        .flatMap(
            build -> Stream.of("tour", "threads", "heaps").map(name -> Arguments.of(name, build)));
  }

  @ParameterizedTest
  @MethodSource("listings")
  void theModelGivesTheSameListing(String name, RealBuild build) throws IOException {
    Path trace = STORED.resolve(name + ".trace");
    Path stored = STORED.resolve(name + "-" + build + ".listing");
    if (Boolean.getBoolean("arenasim.renew")) {
      assertThat(RealGlibc.cores()).isEqualTo(2);
      build.real().replay(trace, Tunables.DEFAULTS, stored);
    }
    Platform platform = Platform.of(build.architecture()).withoutHugePages();
    String listing = Oracle.listing(trace, Setup.of(build.glibc(), platform, 2, Tunables.DEFAULTS));
    Path actual = Files.writeString(folder.resolve("actual"), listing);
    assertThat(Listings.firstDifference(stored, actual)).isEmpty();
  }
}
