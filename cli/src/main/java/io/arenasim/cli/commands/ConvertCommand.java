package io.arenasim.cli.commands;

import io.arenasim.cli.output.OutputFile;
import io.arenasim.cli.output.Terminal;
import io.arenasim.io.BadInputException;
import io.arenasim.io.Names;
import io.arenasim.io.ScratchFolder;
import io.arenasim.traces.Call;
import io.arenasim.traces.CheckedIds;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.traces.mtrace.MtraceWriter;
import io.arenasim.traces.text.TextTraceWriter;
import java.io.IOException;
import java.io.Reader;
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

  @Option(names = "--force", description = "Replace OUT if it exists.")
  private boolean force;

  @Override
  public Integer call() throws IOException {
    boolean isText = Names.choose("format", format, FORMATS).equals(TEXT);
    try (TraceReader trace = new CheckedIds(Traces.open(source))) {
      OutputFile.Content content =
          isText ? draft -> writeText(trace, draft) : draft -> writeMtrace(trace, draft);
      if (output == null || output.toString().equals("-")) {
        print(content);
      } else if (Files.exists(output) && Files.isSameFile(source, output)) {
        throw new BadInputException(output + ": is the file being converted");
      } else {
        OutputFile.write(output, force, content);
      }
      for (String warning : trace.warnings()) {
        Terminal.warn(spec.commandLine().getErr(), warning);
      }
    }
    return 0;
  }

  private void print(OutputFile.Content content) throws IOException {
    try (ScratchFolder scratch = ScratchFolder.create()) {
      Path draft = scratch.resolve("draft");
      content.writeTo(draft);
      try (Reader text = Files.newBufferedReader(draft)) {
        text.transferTo(spec.commandLine().getOut());
      }
    }
  }

  private static void writeText(TraceReader trace, Path file) throws IOException {
    try (TextTraceWriter writer = new TextTraceWriter(Files.newOutputStream(file))) {
      writer.header(trace.origin());
      for (Call call = new Call(); trace.nextEvent(call); ) {
        writer.write(call);
      }
    }
  }

  private static void writeMtrace(TraceReader trace, Path file) throws IOException {
    try (Writer out = Files.newBufferedWriter(file)) {
      MtraceWriter.write(trace, out);
    }
  }
}
