package io.arenasim.cli.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.Terminal;
import io.arenasim.host.symbols.Symbolizer;
import io.arenasim.io.BadInputException;
import io.arenasim.io.HeldOutput;
import io.arenasim.io.Names;
import io.arenasim.traces.Call;
import io.arenasim.traces.CheckedIds;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.mtrace.MtraceWriter;
import io.arenasim.traces.reading.ImportedTrace;
import io.arenasim.traces.stacks.CallStacks;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "convert",
    description = "Writes a trace of any format as a text trace or an mtrace log.",
    footer = "%nExample: arenasim convert app.rec -o app.trace")
@SuppressWarnings("NullAway.Init") // Injected by picocli.
final class ConvertCommand implements Callable<Integer> {
  private static final String TEXT = "text";
  private static final String[] FORMATS = {TEXT, "mtrace"};

  @Spec private CommandSpec spec;

  @Parameters(
      paramLabel = "FILE",
      description = "A recording, text trace, mtrace log, heaptrack file or .rep file.")
  private Path source;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description = "The file to write (default: standard output).")
  private @Nullable Path output;

  @Option(names = "--to", paramLabel = "FORMAT", description = "text (default) or mtrace.")
  private String format = TEXT;

  @Option(names = "--stacks", description = "Keep the stacks of a heaptrack file or an mtrace log.")
  private boolean keepsStacks;

  @Option(names = "--force", description = "Replace OUT if it exists.")
  private boolean force;

  @Override
  public Integer call() throws IOException {
    boolean isText = Names.choose("format", format, FORMATS).equals(TEXT);
    TraceReader reader = Traces.open(source);
    boolean isPlain = reader instanceof ImportedTrace && !keepsStacks;
    try (TraceReader trace = new CheckedIds(reader)) {
      HeldOutput.Content content =
          isText ? out -> writeText(trace, isPlain, out) : out -> writeMtrace(trace, out);
      if (output == null || output.toString().equals("-")) {
        HeldOutput.print(spec.commandLine().getOut(), content);
      } else if (Files.exists(output) && Files.isSameFile(source, output)) {
        throw new BadInputException(output + ": is the file being converted");
      } else {
        OutputFile.stream(output, force, content);
      }
      for (String warning : trace.warnings()) {
        Terminal.warn(spec.commandLine().getErr(), warning);
      }
    }
    return 0;
  }

  private void writeText(TraceReader trace, boolean isPlain, OutputStream file) throws IOException {
    try (TextTraceWriter writer = new TextTraceWriter(file)) {
      writer.header(trace.origin());
      for (Call call = new Call(); isPlain ? trace.next(call) : trace.nextEvent(call); ) {
        writer.write(call);
      }
      CallStacks stacks = isPlain ? new CallStacks() : trace.stacks();
      Symbolizer.resolve(stacks, source.toFile());
      writer.stacks(stacks);
    }
  }

  private static void writeMtrace(TraceReader trace, OutputStream file) throws IOException {
    try (Writer out = new BufferedWriter(new OutputStreamWriter(file, UTF_8))) {
      MtraceWriter.write(trace, out);
    }
  }
}
