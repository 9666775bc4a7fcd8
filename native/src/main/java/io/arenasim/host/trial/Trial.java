package io.arenasim.host.trial;

import io.arenasim.host.Subprocess;
import io.arenasim.host.record.ElfFile;
import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Runs a command under glibc's defaults and under each alternative, taking turns. */
public final class Trial {
  private final List<String> command;
  private final List<Alternative> alternatives = new ArrayList<>(List.of(Alternative.DEFAULTS));

  /** Refuses a command that cannot be tried. Nothing is run yet. */
  public Trial(List<String> command, List<Alternative> others, Consumer<String> warnings) {
    String name = command.get(0);
    Path program =
        Subprocess.find(name)
            .orElseThrow(
                () -> new BadInputException(name + ": no such command, or not executable"));
    Optional<String> obstacle = ElfFile.obstacle(program);
    if (obstacle.isPresent()
        && others.stream().anyMatch(other -> other.variables().containsKey(Alternative.PRELOAD))) {
      throw new BadInputException(name + " " + obstacle.get());
    }
    if (Alternative.clear(new HashMap<>(System.getenv()))) {
      warnings.accept("this shell's malloc settings are left out; --tunables tries them");
    }
    this.command = command;
    alternatives.addAll(others);
  }

  /**
   * The defaults come first in the result. Each round starts with the next alternative, so that
   * none always follows the same one, and a busy spell of the host falls on all alike.
   */
  public List<TrialResult> run(int rounds, long durationNs, Consumer<String> progress)
      throws IOException, InterruptedException {
    List<TrialResult> results = new ArrayList<>();
    alternatives.forEach(each -> results.add(new TrialResult(each, List.of(), null)));
    try (Meter meter = new Meter(command, durationNs)) {
      for (int round = 0; round < rounds; round++) {
        for (int turn = 0; turn < results.size(); turn++) {
          int at = (round + turn) % results.size();
          if (results.get(at).failure() == null) {
            progress.accept(
                "run " + (round * results.size() + turn + 1) + " of " + rounds * results.size());
            results.set(at, withOneMoreRun(results.get(at), meter));
          }
        }
      }
    }
    return results;
  }

  private TrialResult withOneMoreRun(TrialResult result, Meter meter)
      throws IOException, InterruptedException {
    Alternative alternative = result.alternative();
    Measurement run = meter.measure(alternative);
    if (run.status() == 0) {
      List<Measurement> runs = new ArrayList<>(result.runs());
      runs.add(run);
      return new TrialResult(alternative, runs, null);
    }
    String failure = "ended with status " + run.status() + meter.lastWords();
    if (alternative.equals(Alternative.DEFAULTS)) {
      throw new FailureException("under the defaults, " + command.get(0) + " " + failure);
    }
    return new TrialResult(alternative, List.of(), failure);
  }
}
