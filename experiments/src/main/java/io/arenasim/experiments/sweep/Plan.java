package io.arenasim.experiments.sweep;

import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The runs of a sweep in their fixed order: the last key varies fastest, and seeds faster still.
 */
public final class Plan {
  public static final int MAX_RUNS = 100_000;
  private static final String SEED = "seed";

  private final List<Axis> varied;
  private final List<Axis> axes;
  private final List<Long> seeds;
  private final List<Experiment> runs = new ArrayList<>();

  /**
   * Resolves every run, so that a bad value is refused before the first one starts.
   *
   * @param seedCount how many seeds, counting up from the base's; null for no column of seeds
   */
  public Plan(
      Experiment base, List<Axis> given, @Nullable Integer seedCount, Consumer<String> warnings) {
    int count = seedCount == null ? 1 : seedCount;
    this.varied = given.stream().map(axis -> axis.withRangesListed(acceptedBy(base))).toList();
    int size = sizeOf(varied, count);
    this.seeds = LongStream.range(0, count).map(offset -> base.seed() + offset).boxed().toList();
    this.axes = new ArrayList<>(varied);
    if (seedCount != null) {
      axes.add(new Axis(SEED, seeds.stream().map(String::valueOf).toList()));
    }
    requireDistinctKeys();
    for (int run = 0; run < size; run++) {
      runs.add(base.with(settingsOf(run), warnings));
    }
  }

  /** Where the sweep in {@code sweep} keeps the files of a run. */
  public static Path folderOf(Path sweep, int run) {
    return sweep.resolve("runs").resolve(SweepFolder.nameOf(run));
  }

  public int size() {
    return runs.size();
  }

  /** The run as {@code key=value} words, for messages. */
  public String describe(int run) {
    return settingsOf(run).entrySet().stream()
        .map(setting -> setting.getKey() + "=" + setting.getValue())
        .collect(Collectors.joining(" "));
  }

  List<Axis> varied() {
    return varied;
  }

  List<Long> seeds() {
    return seeds;
  }

  /** The varied keys, and last the seed if that has a column. */
  public List<String> keys() {
    return axes.stream().map(Axis::key).toList();
  }

  Experiment experiment(int run) {
    return runs.get(run);
  }

  /** The run's value for each of {@link #keys}, in that order. */
  public Map<String, String> settingsOf(int run) {
    Map<String, String> settings = new LinkedHashMap<>();
    int stride = sizeOf(axes, 1);
    for (Axis axis : axes) {
      stride /= axis.values().size();
      settings.put(axis.key(), axis.values().get(run / stride % axis.values().size()));
    }
    return settings;
  }

  /** Equal for two plans exactly when they would give the same table. It reads the traces. */
  String fingerprint() {
    Stream<String> traces =
        runs.stream().flatMap(run -> run.trace().stream()).distinct().map(ContentHash::of);
    Stream<String> settings =
        IntStream.range(0, size()).mapToObj(run -> describe(run) + runs.get(run).toRunConf());
    return ContentHash.of(Stream.concat(traces, settings));
  }

  private static BiPredicate<String, String> acceptedBy(Experiment base) {
    return (key, value) -> {
      try {
        base.with(Map.of(key, value), warning -> {});
        return true;
      } catch (BadInputException e) {
        return false;
      }
    };
  }

  private static int sizeOf(List<Axis> axes, int seeds) {
    long size = seeds;
    for (Axis axis : axes) {
      size = Math.min(size * axis.values().size(), MAX_RUNS + 1L);
    }
    if (size > MAX_RUNS) {
      throw tooLarge();
    }
    return (int) size;
  }

  static BadInputException tooLarge() {
    return new BadInputException("a sweep may have at most " + MAX_RUNS + " runs");
  }

  private void requireDistinctKeys() {
    Set<String> seen = new HashSet<>();
    for (String key : keys()) {
      if (!seen.add(key.toLowerCase(Locale.ROOT).replace('_', '-'))) {
        throw new BadInputException(
            "--vary: "
                + BadInputException.quote(key)
                + " is varied twice"
                + (key.equals(SEED) ? "; --seeds varies it too" : ""));
      }
    }
  }
}
