package io.arenasim.workloads.generator;

import io.arenasim.io.Names;
import io.arenasim.workloads.generator.conf.ConfNode;
import io.arenasim.workloads.generator.conf.ConfReader;
import java.util.List;

/** The experiment files that ship with arenasim. */
public final class Presets {
  public static final List<String> NAMES =
      List.of(
          "churn",
          "larson",
          "xmalloc",
          "threadtest",
          "mstress",
          "cache-scratch",
          "glibc-bench",
          "pool-ratchet",
          "threshold-creep",
          "pinned-top");

  private Presets() {}

  /** The file of the preset with this name, in any case. */
  public static String text(String name) {
    String known = Names.choose("preset", name, NAMES.toArray(String[]::new));
    return ConfReader.resource(Presets.class, "/io/arenasim/workloads/presets/" + known + ".conf");
  }

  /** What the preset does: the comment on its first line. */
  public static String summary(String name) {
    String text = text(name);
    return text.substring(1, text.indexOf('\n')).strip();
  }

  public static ConfNode.Fields read(String name) {
    return ConfReader.parse(text(name), "preset " + name);
  }
}
