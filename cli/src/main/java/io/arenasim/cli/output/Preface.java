package io.arenasim.cli.output;

import io.arenasim.experiments.json.JsonText;
import io.arenasim.experiments.recorded.Family;
import io.arenasim.experiments.recorded.Misfit;
import io.arenasim.experiments.recorded.RecordingCheck;
import io.arenasim.experiments.results.Summary;
import io.arenasim.experiments.spec.Experiment;
import io.arenasim.io.BadInputException;
import io.arenasim.io.DraftFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine;

/** What a user must know of a recording before reading any figure that was simulated from it. */
public final class Preface {
  private final Optional<Misfit> misfit;
  private final Optional<String> family;

  private Preface(Experiment experiment, Optional<Misfit> misfit) {
    this.misfit = misfit;
    this.family = experiment.trace().flatMap(Family::of).flatMap(Family::introduction);
  }

  /** For an experiment that has not been run. */
  public static Preface of(Experiment experiment) {
    return new Preface(experiment, RecordingCheck.of(experiment));
  }

  public static Preface of(Experiment experiment, Summary summary) {
    return new Preface(experiment, RecordingCheck.of(experiment, summary));
  }

  /** Prints it ahead of the results, or on standard error if they are JSON. */
  public void print(CommandLine command, boolean isJson) {
    PrintWriter out = isJson ? command.getErr() : command.getOut();
    misfit.ifPresent(found -> out.print(found.warning() + "\n\n"));
    family.ifPresent(text -> out.print(text + "\n\n"));
    out.flush();
  }

  /** Leaves any misfit where the folder's report will find it. */
  public void storeIn(Path folder) {
    Path file = folder.resolve(Misfit.FILE);
    try {
      if (misfit.isPresent()) {
        DraftFile.write(file, JsonText.pretty(misfit.get()));
      } else {
        Files.deleteIfExists(file);
      }
    } catch (IOException e) {
      throw BadInputException.of(file, e);
    }
  }
}
