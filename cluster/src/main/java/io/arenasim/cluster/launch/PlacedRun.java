package io.arenasim.cluster.launch;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.results.RunResult;
import io.arenasim.io.DraftFile;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * A run's result, and where its actors lived.
 *
 * @param actors by node, the launcher first; empty for a run that used no cluster
 * @param messages that crossed the network
 */
public record PlacedRun(RunResult result, Map<String, List<String>> actors, long messages) {
  public static final String FILE = "placement.json";

  private static final int FORMAT = 1;
  private static final int ACTORS_SHOWN = 12;

  /** A message takes about as long as this many calls on one node. */
  private static final long CALLS_PER_MESSAGE = 2_000;

  /** What a node is sent and sends for the snapshots of a run that is not very short. */
  private static final long MESSAGES_FOR_SNAPSHOTS = 2_000;

  private record PlacementFile(int format, long messages, Map<String, List<String>> nodes) {}

  public static PlacedRun here(RunResult result) {
    return new PlacedRun(result, Map.of(), 0);
  }

  /** Lines for the user; none for a run that used no cluster. */
  public List<String> describe() {
    if (actors.isEmpty()) {
      return List.of();
    }
    long calls = result.end().calls();
    List<String> lines = new ArrayList<>();
    lines.add(
        String.format(
            Locale.ROOT, "%,d messages crossed the network for %,d calls", messages, calls));
    actors.forEach(
        (node, names) ->
            lines.add(
                "  " + node + (node.equals(launcher()) ? " (launcher): " : ": ") + list(names)));
    long forSnapshots = Math.min(MESSAGES_FOR_SNAPSHOTS * actors.size(), calls / 10);
    if (messages > 2L * actors.size() + forSnapshots + calls / CALLS_PER_MESSAGE) {
      lines.add(
          "This run waited mostly for the network, and one node would be faster. To gain from a"
              + " cluster, give it many runs with 'arenasim sweep'.");
    }
    return lines;
  }

  /** Writes the placement beside the run's files. */
  void addTo(Path folder) {
    try {
      DraftFile.write(
          folder.resolve(FILE), JsonText.pretty(new PlacementFile(FORMAT, messages, actors)));
    } catch (IOException e) {
      throw new FailureException("cannot write in " + folder + ": " + e.getMessage(), e);
    }
  }

  private String launcher() {
    return actors.keySet().iterator().next();
  }

  private static String list(List<String> names) {
    if (names.size() > ACTORS_SHOWN) {
      return list(names.subList(0, ACTORS_SHOWN))
          + " and "
          + (names.size() - ACTORS_SHOWN)
          + " more";
    }
    return names.isEmpty() ? "nothing" : String.join(", ", names);
  }
}
