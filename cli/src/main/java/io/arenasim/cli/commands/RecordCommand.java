package io.arenasim.cli.commands;

import io.arenasim.cli.Main;
import io.arenasim.cli.output.OutputFile;
import io.arenasim.host.record.Recorder;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.recording.RecordingReader;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.Stack;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "record",
    description = "Runs a program and records its calls to malloc.",
    footer = "%nExample: arenasim record -o app.rec -- python3 app.py",
    showEndOfOptionsDelimiterInUsageHelp = true)
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class RecordCommand implements Callable<Integer> {
  private static final int MOST_CHILDREN_LISTED = 10;

  @Spec private CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      required = true,
      paramLabel = "FILE",
      description = "The recording. Programs that it starts get FILE.PID.")
  private Path file;

  @Option(names = "--force", description = "Replace FILE if it exists.")
  private boolean force;

  @Parameters(
      arity = "1..*",
      parameterConsumer = AllTheRest.class,
      paramLabel = "COMMAND",
      description = "A program and its arguments.")
  private List<String> command;

  @Override
  public Integer call() throws IOException, InterruptedException {
    OutputFile.requireWritable(file, force);
    if (OutputFile.isStream(file)) {
      throw new BadInputException(file + ": a recording must be an ordinary file");
    }
    Recorder recorder = new Recorder(command);
    Files.deleteIfExists(file);
    Set<Path> earlierChildren = childFiles();
    int status = recorder.run(file);
    Set<Path> children = childFiles();
    children.removeAll(earlierChildren);
    boolean isRecorded = describeFirst();
    describe(children);
    return isRecorded || status != 0 ? status : Main.BAD_INPUT;
  }

  /** Reads only the header, so that a long recording costs no wait. */
  private boolean describeFirst() throws IOException {
    if (!Files.exists(file)) {
      say(
          "nothing was recorded: either "
              + file
              + " could not be written, or "
              + command.get(0)
              + " ignores LD_PRELOAD, as static and set-user-ID programs do");
      return false;
    }
    try (TraceReader recording = Traces.open(file)) {
      recording.warnings().forEach(warning -> say("warning: " + warning));
      say("recorded " + summary(file, recording));
      return true;
    } catch (BadInputException e) {
      say(String.valueOf(e.getMessage()));
      Files.delete(file);
      return false;
    }
  }

  private void describe(Set<Path> children) throws IOException {
    List<Path> largestFirst = new ArrayList<>(children);
    largestFirst.sort(Comparator.comparingLong(child -> -child.toFile().length()));
    for (Path child : largestFirst.subList(0, Math.min(children.size(), MOST_CHILDREN_LISTED))) {
      try (TraceReader recording = Traces.open(child)) {
        say("recorded " + summary(child, recording));
      } catch (BadInputException e) {
        say("warning: " + e.getMessage());
      }
    }
    if (children.size() > MOST_CHILDREN_LISTED) {
      say("and " + (children.size() - MOST_CHILDREN_LISTED) + " smaller files, " + file + ".PID");
    }
  }

  private static String summary(Path path, TraceReader reader) throws IOException {
    String program = reader instanceof RecordingReader recording ? recording.program() : "?";
    String size = Quantities.formatBytes(Files.size(path));
    return BadInputException.quote(program) + " in " + path + " (" + size + ")";
  }

  private Set<Path> childFiles() {
    Pattern name = Pattern.compile(Pattern.quote(file.getFileName() + ".") + "\\d+(\\.\\d+)?");
    String[] siblings = file.resolveSibling(".").toFile().list();
    return Stream.ofNullable(siblings)
        .flatMap(Arrays::stream)
        .filter(name.asMatchPredicate())
        .map(file::resolveSibling)
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private void say(String message) {
    spec.commandLine().getErr().println("arenasim: " + message);
  }

  /** Leaves the program's own options alone, even with no "--" before it. */
  static final class AllTheRest implements IParameterConsumer {
    @Override
    public void consumeParameters(Stack<String> words, ArgSpec parameter, CommandSpec spec) {
      List<String> command = new ArrayList<>();
      while (!words.isEmpty()) {
        command.add(words.pop());
      }
      parameter.setValue(command);
    }
  }
}
