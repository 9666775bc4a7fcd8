package io.arenasim.experiments.sweep;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.results.ResultFolder;
import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * A sweep's own metrics.jsonl: the lines of every run, in the order of the runs, each with its
 * run's number and varied keys. Every run has an equal share of the file's limit.
 */
final class SweepMetrics implements Closeable {
  static final long LIMIT_BYTES = 256L << 20;

  private static final String RUN = "run";
  private static final Pattern INTEGER = Pattern.compile("0|-?[1-9]\\d{0,17}");

  private final Plan plan;
  private final SweepFolder folder;
  private final long shareBytes;
  private final Set<String> textKeys;
  private final Writer out;
  private final BitSet settled = new BitSet();
  private final BitSet failed = new BitSet();
  private int nextRun;

  /** Starts the file afresh, so that a sweep which resumes doubles no line. */
  SweepMetrics(Plan plan, SweepFolder folder, long limitBytes) throws IOException {
    this.plan = plan;
    this.folder = folder;
    this.shareBytes = limitBytes / plan.size();
    // A key is a number in all lines or in none, as tools that infer a column's type expect.
    this.textKeys =
        plan.varied().stream()
            .filter(axis -> !axis.values().stream().allMatch(INTEGER.asMatchPredicate()))
            .map(Axis::key)
            .collect(Collectors.toSet());
    this.out = Files.newBufferedWriter(folder.resolve(ResultFolder.METRICS));
  }

  /** Notes that {@code run} has ended. Its lines follow once all runs before it have. */
  void add(int run, boolean hasFailed) throws IOException {
    settled.set(run);
    failed.set(run, hasFailed);
    while (settled.get(nextRun)) {
      append(nextRun++);
    }
  }

  /** Adds the runs that still waited for an earlier one. */
  @Override
  public void close() throws IOException {
    try (out) {
      for (int run = settled.nextSetBit(nextRun); run >= 0; run = settled.nextSetBit(run + 1)) {
        append(run);
      }
    }
  }

  private void append(int run) throws IOException {
    Path file = folder.folderOf(run).resolve(ResultFolder.METRICS);
    if (!failed.get(run) && Files.exists(file)) {
      // The JVM waits for this before it ends, so that Ctrl-C leaves no half line.
      synchronized (folder) {
        if (!folder.isReleased()) {
          new ThinnedMetrics(file, labeller(run), shareBytes).writeTo(out);
          out.flush();
        }
      }
    }
  }

  private UnaryOperator<String> labeller(int run) {
    Map<String, Object> labels = new LinkedHashMap<>(Map.of(RUN, run + 1));
    plan.settingsOf(run)
        .forEach(
            (key, value) ->
                labels.put(
                    key.equals(RUN) ? "varied_run" : key,
                    textKeys.contains(key) ? value : Long.valueOf(value)));
    String start = StringUtils.chop(JsonText.compact(labels)) + ",";
    // A varied key keeps its name, as in results.csv: --vary calls makes that 'measured_calls'.
    String[] taken = labels.keySet().stream().map(key -> "\"" + key + "\":").toArray(String[]::new);
    String[] renamed =
        Stream.of(taken).map(key -> "\"measured_" + key.substring(1)).toArray(String[]::new);
    return line -> start + StringUtils.replaceEach(line.substring(1), taken, renamed);
  }
}
