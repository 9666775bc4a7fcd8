package io.arenasim.experiments.recorded;

import io.arenasim.io.Quantities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The files that one recording left: FILE, and FILE.PID or FILE.PID.N for each later process. */
public final class Family {
  private static final String SUFFIX = "\\.\\d+(\\.\\d+)?";

  /** A forked worker stands for its server if it reaches this share of the largest peak. */
  private static final int WORKER_PERCENT = 80;

  private final Relative given;
  private final boolean isGivenFirst;
  private final List<Relative> files;

  private Family(Relative given, Relative first) {
    this.given = given;
    this.isGivenFirst = given.equals(first);
    this.files = filesAfter(first);
  }

  /** The family that a trace belongs to; empty if it is no recording. */
  public static Optional<Family> of(Path trace) {
    return Relative.read(trace).map(given -> new Family(given, firstFor(given)));
  }

  /** Its processes, without those that were forked only to start another program. */
  public List<Relative> members() {
    Set<Integer> started =
        files.stream()
            .filter(file -> !file.process().isForked())
            .map(file -> file.process().pid())
            .collect(Collectors.toSet());
    return files.stream()
        .filter(file -> !file.process().isForked() || !started.contains(file.process().pid()))
        .toList();
  }

  /** The one with the highest peak, or a worker that was forked and comes close to it. */
  public Relative largest() {
    List<Relative> members = members();
    // Version 1 recordings do not give a peak, and a longer file is the next best sign.
    ToLongFunction<Relative> size =
        members.stream().anyMatch(member -> member.process().peakRssBytes() > 0)
            ? member -> member.process().peakRssBytes()
            : Relative::fileBytes;
    Relative highest = members.stream().max(Comparator.comparingLong(size)).orElseThrow();
    return members.stream()
        .filter(member -> member.process().isForked())
        .filter(member -> member.program().equals(highest.program()))
        .filter(
            member -> size.applyAsLong(member) >= size.applyAsLong(highest) / 100 * WORKER_PERCENT)
        .max(Comparator.comparingLong(size))
        .orElse(highest);
  }

  /** What the given file holds and which file matters more; empty if there is no other. */
  public Optional<String> introduction() {
    if (files.size() == 1) {
      return Optional.empty();
    }
    String text =
        "%s holds %s, one of %d recorded processes."
            .formatted(given.file(), given.describe(), files.size());
    Relative largest = largest();
    if (!isGivenFirst || largest.equals(given)) {
      return Optional.of(text);
    }
    long peakBytes = largest.process().peakRssBytes();
    return Optional.of(
        "%s\nThe one that matters is %s%s, in %s\nGive that file, or add --family to run or tune for the total."
            .formatted(
                text,
                largest.describe(),
                peakBytes > 0 ? ", with " + Quantities.formatBytes(peakBytes) + " at its peak" : "",
                largest.file()));
  }

  /** A name such as {@code app.2} may be a first file too, so the suffix must hold the PID. */
  private static Relative firstFor(Relative given) {
    String name = String.valueOf(given.file().getFileName());
    String first = name.replaceFirst("(?<=.)\\." + given.process().pid() + "(\\.\\d+)?$", "");
    return Relative.read(given.file().resolveSibling(first)).orElse(given);
  }

  /** Files from before the first one began are left over from an earlier recording. */
  private static List<Relative> filesAfter(Relative first) {
    Pattern later =
        Pattern.compile(Pattern.quote(String.valueOf(first.file().getFileName())) + SUFFIX);
    List<Relative> files = new ArrayList<>(List.of(first));
    namesBeside(first.file()).stream()
        .filter(later.asMatchPredicate())
        .flatMap(name -> Relative.read(first.file().resolveSibling(name)).stream())
        .filter(file -> file.process().startedNs() >= first.process().startedNs())
        .forEach(files::add);
    return files;
  }

  private static List<String> namesBeside(Path file) {
    try (Stream<Path> all = Files.list(file.toAbsolutePath().resolveSibling("."))) {
      return all.map(path -> String.valueOf(path.getFileName())).sorted().toList();
    } catch (IOException e) {
      // A folder that may be passed through but not listed still gives the one file.
      return List.of();
    }
  }
}
