package io.arenasim.cli.commands;

import io.arenasim.cli.Main;
import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.RecordedFilesText;
import io.arenasim.cli.output.Terminal;
import io.arenasim.host.record.Recorder;
import io.arenasim.host.record.RecordingLimits;
import io.arenasim.host.symbols.RecordedNames;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Quantities;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Stack;
import java.util.concurrent.Callable;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.IParameterConsumer;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "record",
    description = "Runs a program and records its calls to malloc.",
    customSynopsis = {
      "arenasim record -o FILE [OPTIONS] [--] COMMAND...",
      "   or: arenasim record --source"
    },
    footer = "%nExample: arenasim record -o app.rec -- python3 app.py",
    showEndOfOptionsDelimiterInUsageHelp = true)
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class RecordCommand implements Callable<Integer> {
  private static final long SHORTEST_DURATION_NS = 1_000_000;
  private static final long SMALLEST_SIZE_BYTES = 64 << 10;

  @Spec private CommandSpec spec;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "The recording. Programs that it starts get FILE.PID.")
  private @Nullable Path file;

  @Option(names = "--force", description = "Replace FILE if it exists.")
  private boolean force;

  @Option(
      names = "--duration",
      paramLabel = "TIME",
      description = "End the recording after this time, such as 30s or 10m. The program goes on.")
  private @Nullable String duration;

  @Option(
      names = "--max-size",
      paramLabel = "SIZE",
      description =
          "End the recording when its files together reach this size. The program goes on."
              + " Default: half of the disk's free space, and 16G at most.")
  private @Nullable String maxSize;

  @Option(
      names = "--stacks",
      description = "Keep each allocation's call stack, so that 'run' can name the code.")
  private boolean keepsStacks;

  @Option(names = "--source", description = "Print the recorder as one C file, for another host.")
  private boolean printsSource;

  @Parameters(
      arity = "0..*",
      parameterConsumer = AllTheRest.class,
      paramLabel = "COMMAND",
      description = "A program and its arguments.")
  private List<String> command = List.of();

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (printsSource) {
      if (file != null || !command.isEmpty()) {
        throw new ParameterException(spec.commandLine(), "--source takes no file and no command");
      }
      spec.commandLine().getOut().print(Recorder.source());
      return 0;
    }
    if (file == null || command.isEmpty()) {
      String missing = file == null ? "option: '--output=FILE'" : "parameter: 'COMMAND'";
      throw new ParameterException(spec.commandLine(), "Missing required " + missing);
    }
    return record(file);
  }

  private int record(Path first) throws IOException, InterruptedException {
    RecordingLimits limits = limits();
    OutputFile.requireWritable(first, force);
    if (OutputFile.isStream(first)) {
      throw new BadInputException(first + ": a recording must be an ordinary file");
    }
    Recorder recorder = new Recorder(command);
    if (keepsStacks) {
      recorder.keepStacks();
    }
    Files.deleteIfExists(first);
    RecordedFilesText text =
        new RecordedFilesText(first, command.get(0), spec.commandLine().getErr());
    if (Terminal.isOnStandardError()) {
      text.sayStarted();
    }
    Recorder.Ending ending =
        recorder.run(
            first,
            limits,
            cause -> {
              nameStacks(text);
              text.sayStopped(cause);
            });
    nameStacks(text);
    boolean isRecorded = text.sayRecorded(ending.running());
    return isRecorded || ending.status() != 0 ? ending.status() : Main.BAD_INPUT;
  }

  private void nameStacks(RecordedFilesText recorded) {
    if (keepsStacks) {
      RecordedNames.addTo(
          recorded.files(), warning -> Terminal.warn(spec.commandLine().getErr(), warning));
    }
  }

  private RecordingLimits limits() {
    return new RecordingLimits(
        limit("--duration", duration, Quantities::parseDurationNs, SHORTEST_DURATION_NS, "1ms"),
        limit("--max-size", maxSize, Quantities::parseBytes, SMALLEST_SIZE_BYTES, "64K"));
  }

  private static long limit(
      String option,
      @Nullable String text,
      ToLongFunction<String> parser,
      long least,
      String shown) {
    try {
      long value = text == null ? 0 : parser.applyAsLong(text);
      if (text != null && Long.compareUnsigned(value, least) < 0) {
        throw new BadInputException("must be " + shown + " or more");
      }
      return value < 0 ? Long.MAX_VALUE : value;
    } catch (BadInputException e) {
      throw e.at(option);
    }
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
