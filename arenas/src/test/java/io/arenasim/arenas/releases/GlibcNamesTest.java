package io.arenasim.arenas.releases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GlibcNamesTest {
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.17 | 2.17 | 2.17 to 2.21",
        "2.39-0ubuntu8 | 2.39 | 2.38 to 2.40",
        "ldd (Ubuntu GLIBC 2.35-0ubuntu3.8) 2.35 | 2.35 | 2.35 to 2.36",
        "ldd (GNU libc) 2.34 | 2.34 | 2.30 to 2.34",
        "2.36-9+deb12u10 | 2.36 | 2.35 to 2.36",
        "glibc-2.41-5.fc42.x86_64 | 2.41 | 2.41",
        "libc6:amd64 2.31-13 | 2.31 | 2.30 to 2.34",
        "2.42+r33+gde1fe81f4714-1 | 2.42 | 2.42",
        "2.43.9000 | 2.43 | 2.43",
        "glibc-2.17-326.el7_9.x86_64 | 2.17-el7 | 2.23 to 2.25",
        "2.28-251.el8_10.2 | 2.28-el8 | 2.30 to 2.34",
        "2.28-72.el8 | 2.28 | 2.26 to 2.29",
        "ubuntu-24.04 | 2.39 | 2.38 to 2.40",
        "Ubuntu 22.04.4 LTS | 2.35 | 2.35 to 2.36",
        "debian:bookworm-slim | 2.36 | 2.35 to 2.36",
        "rockylinux:9.4 | 2.34 | 2.30 to 2.34",
        "centos7 | 2.17-el7 | 2.23 to 2.25",
        "rhel-8 | 2.28-el8 | 2.30 to 2.34",
        "amazonlinux:2 | 2.26 | 2.26 to 2.29",
        "al2023 | 2.34 | 2.30 to 2.34"
      })
  void readsAVersionAsItIsSpelled(String text, String name, String behavesAs) {
    Glibc glibc = GlibcNames.parse(text, warnings::add);
    assertThat(glibc).hasToString(name).isEqualTo(GlibcNames.nearest(text, warnings::add));
    assertThat(GlibcClass.of(glibc)).hasToString(behavesAs);
    assertThat(GlibcNames.parse(name, warnings::add)).isEqualTo(glibc);
    assertThat(warnings).isEmpty();
  }

  @Test
  void aNewerReleaseGetsTheNewestWithAWarning() {
    assertThat(GlibcNames.parse("2.47-1", warnings::add)).isEqualTo(Glibc.NEWEST);
    assertThat(warnings).singleElement().asString().contains("2.47 is newer", "using 2.44");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "2.12 | older than 2.17",
        "2.4 | older than 2.17",
        "ubuntu-24.4 | did you mean 'ubuntu-24.04'",
        "debian-1 | unknown version",
        "12.36 | unknown version",
        "'' | arenasim glibcs"
      })
  void refusesWhatItCannotPlace(String text, String complaint) {
    assertThatThrownBy(() -> GlibcNames.parse(text, warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"2.12 | 2.17", "musl | 2.36"})
  void aRecordedVersionIsNeverAnError(String text, String used) {
    assertThat(GlibcNames.nearest(text, warnings::add)).hasToString(used);
    assertThat(warnings).singleElement().asString().endsWith("using " + used);
  }
}
