package io.arenasim.cli.output;

import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.reading.TraceInput;
import io.arenasim.traces.recording.RecordingReader;
import io.arenasim.traces.recording.StopCauses;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What {@code record} tells its user. It reads only headers, so a long recording costs no wait. */
public final class RecordedFilesText {
  private static final int MOST_CHILDREN_LISTED = 10;

  private record Child(String summary, long peakRssBytes, long fileBytes) {}

  private final Path first;
  private final String program;
  private final PrintWriter err;
  private final Set<Path> earlierChildren;

  /** To be made before the recording starts, so that it knows which files are older. */
  public RecordedFilesText(Path first, String program, PrintWriter err) {
    this.first = first;
    this.program = program;
    this.err = err;
    this.earlierChildren = childFiles();
  }

  /** Those that the recording has made so far. */
  public List<Path> files() {
    return Stream.concat(Stream.of(first), childFiles().stream())
        .filter(path -> !earlierChildren.contains(path))
        .toList();
  }

  public void sayStarted() {
    say("recording " + BadInputException.quote(program) + " into " + first);
  }

  public void sayStopped(int cause) {
    say(
        "the recording is finished, because "
            + StopCauses.describe(cause)
            + "; the program goes on");
  }

  /** Returns whether the first program left a recording. One that holds nothing is removed. */
  public boolean sayRecorded(Set<Integer> running) throws IOException {
    boolean isRecorded = sayFirst(running);
    sayChildren();
    if (!running.isEmpty()) {
      String pids =
          running.stream()
              .limit(MOST_CHILDREN_LISTED)
              .map(String::valueOf)
              .collect(Collectors.joining(", "));
      String more = running.size() > MOST_CHILDREN_LISTED ? " and others" : "";
      say(
          "the recording is not finished: "
              + (running.size() == 1
                  ? "process " + pids + " is"
                  : "processes " + pids + more + " are")
              + " still running, and will be recorded to the end, with any children");
    }
    return isRecorded;
  }

  private boolean sayFirst(Set<Integer> running) throws IOException {
    if (!Files.exists(first)) {
      say(
          "nothing was recorded: either "
              + first
              + " could not be written, or "
              + program
              + " ignores LD_PRELOAD, as static and set-user-ID programs do");
      return false;
    }
    try (TraceInput input = TraceInput.open(first);
        RecordingReader recording = new RecordingReader(input)) {
      boolean hasEnded = !running.contains(recording.origin().process().pid());
      recording.warnings(hasEnded).forEach(warning -> Terminal.warn(err, warning));
      say(summary(first, recording));
      return true;
    } catch (BadInputException e) {
      say(String.valueOf(e.getMessage()));
      Files.delete(first);
      return false;
    }
  }

  /** Those that took most memory come first: behind a wrapper script, the user's is among them. */
  private void sayChildren() {
    List<Child> children = new ArrayList<>();
    for (Path path : childFiles()) {
      if (!earlierChildren.contains(path)) {
        addChild(path, children);
      }
    }
    children.sort(
        Comparator.comparingLong(Child::peakRssBytes)
            .thenComparingLong(Child::fileBytes)
            .reversed());
    children.stream().limit(MOST_CHILDREN_LISTED).forEach(child -> say(child.summary()));
    if (children.size() > MOST_CHILDREN_LISTED) {
      say("and " + (children.size() - MOST_CHILDREN_LISTED) + " smaller ones, " + first + ".PID");
    }
  }

  /** Servers kill their workers as a matter of course, and small tools often make no call. */
  private void addChild(Path path, List<Child> children) {
    try (TraceInput input = TraceInput.open(path);
        RecordingReader recording = new RecordingReader(input)) {
      if (recording.hasCalls()) {
        recording.warnings(false).forEach(warning -> Terminal.warn(err, warning));
      }
      long peakRssBytes = recording.origin().process().peakRssBytes();
      children.add(new Child(summary(path, recording), peakRssBytes, path.toFile().length()));
    } catch (BadInputException e) {
      if (Files.exists(path)) {
        Terminal.warn(err, String.valueOf(e.getMessage()));
      }
    }
  }

  private static String summary(Path path, RecordingReader recording) {
    long peakRssBytes = recording.origin().process().peakRssBytes();
    return "recorded %s in %s (%s)%s"
        .formatted(
            BadInputException.quote(recording.program()),
            path,
            Quantities.formatBytes(path.toFile().length()),
            peakRssBytes == 0 ? "" : ", peak RSS " + Quantities.formatBytes(peakRssBytes));
  }

  private Set<Path> childFiles() {
    Pattern name = Pattern.compile(Pattern.quote(first.getFileName() + ".") + "\\d+(\\.\\d+)?");
    String[] siblings = first.resolveSibling(".").toFile().list();
    return Stream.ofNullable(siblings)
        .flatMap(Arrays::stream)
        .filter(name.asMatchPredicate())
        .map(first::resolveSibling)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void say(String message) {
    err.println("arenasim: " + message);
  }
}
