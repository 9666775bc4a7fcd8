package io.arenasim.arenas.releases;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reads a glibc's name as people, {@code ldd --version} and package managers spell it. */
public final class GlibcNames {
  /** The version, then any package release. What comes before it is a word, not a longer number. */
  private static final Pattern VERSION =
      Pattern.compile("(?<![\\d.])2\\.(\\d{1,4})(?!\\d)(?:-(\\d{1,9}))?");

  private static final Pattern LIBC_WORD = Pattern.compile("libc|^ldd\\b|^v?2\\.|^\\d+:2\\.");
  private static final Pattern RED_HAT = Pattern.compile("[.-]el(\\d+)");

  /** Red Hat 7 has the trimming and arena fixes up to 2.24. */
  private static final Glibc EL7 = new Glibc("2.17-el7", 24);

  /** Red Hat 8 has two-byte tcache counters and mxfast from this package release on. */
  private static final Glibc EL8 = new Glibc("2.28-el8", 31);

  private static final int EL8_FIRST_RELEASE = 78;
  private static final int LONGEST_NAME = 2000;

  private GlibcNames() {}

  /** A release newer than any modelled gets the newest, and {@code warnings} is told. */
  public static Glibc parse(String text, Consumer<String> warnings) {
    Glibc glibc = read(text).orElseThrow(() -> unknown(text));
    if (glibc.minor() < Glibc.OLDEST.minor()) {
      throw new BadInputException(
          "glibc " + glibc + " is older than " + Glibc.OLDEST + ", the oldest that is modelled");
    }
    return modelled(glibc, warnings);
  }

  /** For a process that did run on this glibc, so that no name is an error. */
  public static Glibc nearest(String text, Consumer<String> warnings) {
    Optional<Glibc> glibc = read(text);
    if (glibc.isEmpty()) {
      warnings.accept(
          "glibc " + BadInputException.quote(text) + " is not modelled; using " + Glibc.V2_36);
    }
    return modelled(glibc.orElse(Glibc.V2_36), warnings);
  }

  private static Glibc modelled(Glibc glibc, Consumer<String> warnings) {
    boolean isNewer = glibc.minor() > Glibc.NEWEST.minor();
    if (!isNewer && glibc.minor() >= Glibc.OLDEST.minor()) {
      return glibc;
    }
    Glibc nearest = isNewer ? Glibc.NEWEST : Glibc.OLDEST;
    warnings.accept(
        "glibc %s is %s than any that is modelled; using %s"
            .formatted(glibc, isNewer ? "newer" : "older", nearest));
    return nearest;
  }

  private static Optional<Glibc> read(String text) {
    if (text.length() > LONGEST_NAME) {
      return Optional.empty();
    }
    String name = text.strip().toLowerCase(Locale.ROOT);
    Matcher version = VERSION.matcher(name);
    if (!LIBC_WORD.matcher(name).find() || !version.find()) {
      return LinuxDistribution.find(name).flatMap(distribution -> read(distribution.glibc()));
    }
    Glibc release = Glibc.release(Integer.parseInt(version.group(1)));
    Matcher redHat = RED_HAT.matcher(name);
    String patched = redHat.find() ? release + "-el" + redHat.group(1) : "";
    boolean isEarly =
        version.group(2) != null && Integer.parseInt(version.group(2)) < EL8_FIRST_RELEASE;
    if (patched.equals(EL7.name())) {
      return Optional.of(EL7);
    }
    return Optional.of(patched.equals(EL8.name()) && !isEarly ? EL8 : release);
  }

  private static BadInputException unknown(String text) {
    List<String> valid =
        Stream.concat(
                IntStream.rangeClosed(Glibc.OLDEST.minor(), Glibc.NEWEST.minor())
                    .mapToObj(minor -> Glibc.release(minor).name()),
                LinuxDistribution.ALL.stream().map(LinuxDistribution::name))
            .toList();
    return new BadInputException(
        "%s (a release from %s to %s, or a distribution that 'arenasim glibcs' lists)"
            .formatted(
                Names.unknown("version", text, valid).getMessage(), Glibc.OLDEST, Glibc.NEWEST));
  }
}
