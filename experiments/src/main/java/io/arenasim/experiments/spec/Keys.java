package io.arenasim.experiments.spec;

import io.arenasim.arenas.settings.Tunable;
import io.arenasim.workloads.generator.GeneratedWorkload;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfReader;
import io.arenasim.workloads.generator.conf.Substitutions;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The top-level keys of an experiment, beside its own parameters. */
final class Keys {
  static final int FORMAT = 1;

  /** Every option with its default. */
  static final ConfNode.Fields DEFAULTS =
      ConfReader.parse(ConfReader.resource(Keys.class, "defaults.conf"), "defaults.conf");

  static final List<String> TUNABLES =
      Arrays.stream(Tunable.values()).map(Tunable::toString).toList();

  /** The options that mean nothing for a trace. */
  static final List<String> GENERATED_ONLY = List.of("threads", "calls");

  /** The keys that say what the file is, which no option changes. */
  static final List<String> FILE_ONLY = List.of("format", "name", "preset", "trace");

  private static final List<String> RUN_ONLY = List.of("seed", "interval", "trim-every");

  private static final List<String> WITHOUT_FLAG =
      List.of("trim-every", "own-mallopt", "break-offset");

  private Keys() {}

  /** The keys that an option or {@code --set} may give a value, for this experiment. */
  static Set<String> settable(ConfNode.Fields conf) {
    Set<String> keys = new HashSet<>(Substitutions.usedBy(conf));
    keys.addAll(DEFAULTS.values().keySet());
    keys.addAll(TUNABLES);
    keys.removeAll(FILE_ONLY);
    return keys;
  }

  /** How the command line names {@code key}. */
  static String optionFor(String key) {
    return DEFAULTS.has(key) && !WITHOUT_FLAG.contains(key) ? "--" + key : "--set " + key;
  }

  /** Refuses a file of a later format, and any key that is neither ours nor used as a parameter. */
  static void check(ConfNode.Fields file) {
    ConfNode format = file.get("format", "1");
    if (format.count(1, Long.MAX_VALUE) > FORMAT) {
      throw format.bad("written by a newer arenasim; this one reads format " + FORMAT);
    }
    Set<String> valid = settable(file);
    valid.addAll(FILE_ONLY);
    valid.addAll(GeneratedWorkload.KEYS);
    file.only(valid);
  }

  /** Refuses what has no meaning where calls are played one after another. */
  static void checkForReplay(ConfNode.Fields given) {
    for (String key : RUN_ONLY) {
      if (given.has(key)) {
        throw given.get(key).bad("applies only to 'arenasim run', in which virtual time passes");
      }
    }
    checkForTrace(given);
  }

  /** Refuses what has no meaning beside a trace. */
  static void checkForTrace(ConfNode.Fields given) {
    for (String key : given.values().keySet()) {
      if (GENERATED_ONLY.contains(key) || GeneratedWorkload.KEYS.contains(key)) {
        throw given.get(key).bad("does not apply to a trace, which fixes its threads and calls");
      }
    }
  }
}
