package io.arenasim.experiments.spec;

import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/** The tunables of glibc's other parts. They change no simulation, but advice must keep them. */
public final class OtherTunables {
  /** Only what is safe in a shell without quotes, as every value that glibc reads is. */
  private static final Pattern SETTING =
      Pattern.compile("(?<![\\w.])glibc\\.(?!mal)[\\w.]+=[\\w.,+-]*(?=$|[:;\\s\"'])");

  private OtherTunables() {}

  /** Each as {@code NAME=VALUE}, spelled as it is in this GLIBC_TUNABLES string. */
  public static List<String> in(String tunables) {
    return SETTING.matcher(tunables).results().map(MatchResult::group).distinct().toList();
  }
}
