package io.arenasim.cli.options;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.experiments.sites.FoldedStacks;
import io.arenasim.experiments.sites.SiteMeasure;
import io.arenasim.experiments.sites.SiteTable;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that write a run's sites as folded stacks. */
public final class FoldedOptions {
  @Option(
      names = "--folded",
      paramLabel = "FILE",
      description = "Writes the sites as folded stacks, for flame graph viewers.")
  private @Nullable Path file;

  @Option(
      names = "--folded-by",
      paramLabel = "MEASURE",
      description = "What they count: pinned (default), live, never-freed, calls or lock-wait.")
  private @Nullable String measureName;

  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  /** Refuses before the run what would fail after it. */
  public void check(boolean force, Optional<Path> trace) throws IOException {
    if (file != null) {
      OutputFile.requireWritable(file, force);
      if (trace.isPresent() && Files.exists(file) && Files.isSameFile(file, trace.get())) {
        throw new BadInputException(file + ": is the trace being played");
      }
      wanted();
    } else if (measureName != null) {
      throw new BadInputException("--folded-by needs --folded FILE");
    }
  }

  public void write(SiteTable sites, boolean force, Consumer<String> warnings) throws IOException {
    if (file == null) {
      return;
    }
    SiteMeasure measure = measureFor(sites);
    if (sites.total(measure) == 0) {
      warnings.accept(file + " is empty, since '" + measure + "' is zero for every site");
    } else if (measure != wanted()) {
      warnings.accept("nothing is pinned, so " + file + " counts '" + measure + "' instead");
    }
    OutputFile.write(
        file,
        force,
        draft -> {
          try (Writer out = Files.newBufferedWriter(draft)) {
            FoldedStacks.write(sites, measure, out);
          }
        });
  }

  /**
   * Viewers refuse an empty file, so the default gives way to the next measure that has a total.
   */
  private SiteMeasure measureFor(SiteTable sites) {
    return Stream.of(SiteMeasure.values())
        .filter(measure -> measureName == null && sites.total(measure) > 0)
        .findFirst()
        .orElse(wanted());
  }

  private SiteMeasure wanted() {
    return measureName == null
        ? SiteMeasure.PINNED
        : Names.choose("measure", measureName, SiteMeasure.values());
  }
}
