package io.arenasim.experiments.tune;

import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;
import io.arenasim.arenas.settings.Tunables;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * malloc's settings in each form that people ship them in.
 *
 * @param others the process's tunables that are not malloc's, which a new line must not drop
 */
public record ShippedSettings(Tunables tunables, List<String> others, Glibc glibc) {
  /** The value of GLIBC_TUNABLES or, for a glibc that does not read it, the variables. */
  public String value() {
    return Stream.concat(Stream.of(tunables.spelledFor(glibc)), others.stream())
        .filter(part -> !part.isEmpty())
        .collect(Collectors.joining(":"));
  }

  /** What to put before a command. */
  public String line() {
    return glibc.has(Trait.READS_GLIBC_TUNABLES)
        ? "GLIBC_TUNABLES=" + value()
        : tunables.spelledFor(glibc);
  }

  /** As {@code NAME=VALUE}, for those that have a variable. */
  public List<String> variables() {
    return sorted()
        .filter(setting -> hasVariable(setting.getKey()))
        .map(
            setting ->
                setting.getKey().variable() + "=" + Long.toUnsignedString(setting.getValue()))
        .toList();
  }

  /** As C statements, for those that mallopt can set. */
  public List<String> malloptCalls() {
    return sorted()
        .flatMap(
            setting ->
                parameterOf(setting.getKey())
                    .map(parameter -> callOf(parameter, setting.getValue()) + ";")
                    .stream())
        .toList();
  }

  public List<Tunable> withoutVariable() {
    return lacking(ShippedSettings::hasVariable);
  }

  public List<Tunable> withoutMallopt() {
    return lacking(tunable -> parameterOf(tunable).isPresent());
  }

  /** The call that sets one of the program's own settings. */
  public static String callOf(Tunable tunable, long value) {
    return callOf(parameterOf(tunable).orElseThrow(), value);
  }

  /** mallopt takes an int, which glibc widens with its sign. */
  private static String callOf(MalloptParameter parameter, long value) {
    return "mallopt(" + parameter + ", " + Math.max(-1, Math.min(value, Integer.MAX_VALUE)) + ")";
  }

  private static Optional<MalloptParameter> parameterOf(Tunable tunable) {
    return Stream.of(MalloptParameter.values()).filter(each -> each.tunable == tunable).findFirst();
  }

  private static boolean hasVariable(Tunable tunable) {
    return !tunable.variable().isEmpty();
  }

  private List<Tunable> lacking(Predicate<Tunable> has) {
    return sorted().map(Map.Entry::getKey).filter(has.negate()).toList();
  }

  private Stream<Map.Entry<Tunable, Long>> sorted() {
    return new TreeMap<>(tunables.values()).entrySet().stream();
  }
}
