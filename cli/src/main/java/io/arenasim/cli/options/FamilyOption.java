package io.arenasim.cli.options;

import static java.util.Objects.requireNonNull;

import io.arenasim.experiments.recorded.Family;
import io.arenasim.experiments.recorded.FamilyTotal;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --family}: all the processes of a recording, not just the one in the given file. */
public final class FamilyOption {
  @Option(
      names = "--family",
      description =
          "Takes the recording's process that matters most, and adds the total of all its"
              + " processes, with shared pages counted once.")
  private boolean isChosen;

  private @Nullable Family family;

  /** The experiment that the options give, or with this option, that of the largest member. */
  public Experiment experiment(RunOptions options, Consumer<String> warnings) {
    if (!isChosen) {
      return options.experiment(warnings);
    }
    family =
        options
            .experiment(untold -> {})
            .trace()
            .flatMap(Family::of)
            .orElseThrow(() -> new BadInputException("--family: needs a recording's file"));
    return options.experimentOn(family.largest().file(), warnings);
  }

  /** Simulates every member; empty without the option. */
  public Optional<FamilyTotal> total(RunOptions options) {
    return Optional.ofNullable(family).map(all -> simulate(all, options, Map.of()));
  }

  /** Simulates every member as it is, and with these values changed; empty without the option. */
  public Optional<FamilyTotal.Change> change(RunOptions options, Map<String, String> changes) {
    return total(options)
        .map(
            before ->
                new FamilyTotal.Change(
                    before.peakRssBytes(),
                    simulate(requireNonNull(family), options, changes).peakRssBytes()));
  }

  private static FamilyTotal simulate(Family all, RunOptions options, Map<String, String> changes) {
    return FamilyTotal.simulate(
        all, file -> options.experimentOn(file, untold -> {}).with(changes, untold -> {}));
  }
}
