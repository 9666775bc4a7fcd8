package io.arenasim.arenas.releases;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The distributions that may stand for their glibc. */
public record LinuxDistribution(String name, String glibc) {
  public static final List<LinuxDistribution> ALL =
      Stream.of(
              family("ubuntu", "16.04=2.23 18.04=2.27 20.04=2.31 22.04=2.35 23.04=2.37 23.10=2.38"),
              family("ubuntu", "24.04=2.39 24.10=2.40 25.04=2.41 25.10=2.42 26.04=2.43"),
              family("debian", "8=2.19 9=2.24 10=2.28 11=2.31 12=2.36 13=2.41"),
              family("rhel", "7=2.17-el7 8=2.28-el8 9=2.34 10=2.39"),
              family("amazon-linux", "2=2.26 2023=2.34"),
              family("fedora", "38=2.37 39=2.38 40=2.39 41=2.40 42=2.41 43=2.42 44=2.43 45=2.44"))
          .flatMap(family -> family)
          .toList();

  /** Other names of a family: rebuilds of Red Hat's packages, and those of container images. */
  private static final Map<String, String> FAMILIES =
      Map.of(
          "rhel",
              "red-?hat|centos(-stream)?|rocky(-?linux)?|alma(-?linux)?|oracle(-?linux)?|ubi|el",
          "amazon-linux", "amazon-?linux|amazon|amzn|al");

  private static final Map<String, String> CODE_NAMES =
      Map.of(
          "bionic", "ubuntu-18.04",
          "focal", "ubuntu-20.04",
          "jammy", "ubuntu-22.04",
          "noble", "ubuntu-24.04",
          "buster", "debian-10",
          "bullseye", "debian-11",
          "bookworm", "debian-12",
          "trixie", "debian-13");

  /** Takes {@code Ubuntu 24.04.1 LTS}, {@code rockylinux:9.4} and {@code debian:bookworm-slim}. */
  static Optional<LinuxDistribution> find(String lowerCase) {
    String words = lowerCase.replaceAll("[\\s:_]+", "-");
    String name =
        Stream.of(words.split("-", -1))
            .filter(CODE_NAMES::containsKey)
            .findFirst()
            .map(CODE_NAMES::get)
            .orElse(words.replaceFirst("^([a-z]+)(\\d)", "$1-$2"));
    for (Map.Entry<String, String> family : FAMILIES.entrySet()) {
      name = name.replaceFirst("^(" + family.getValue() + ")-(?=\\d)", family.getKey() + "-");
    }
    String wanted = name;
    return ALL.stream()
        .filter(known -> wanted.matches(Pattern.quote(known.name) + "([.-].*)?"))
        .findFirst();
  }

  private static Stream<LinuxDistribution> family(String family, String releases) {
    return Stream.of(releases.split(" ", -1))
        .map(release -> release.split("=", 2))
        .map(pair -> new LinuxDistribution(family + "-" + pair[0], pair[1]));
  }
}
