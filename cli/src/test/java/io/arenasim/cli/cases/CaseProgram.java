package io.arenasim.cli.cases;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.HostTools;
import io.arenasim.cli.Invocation;
import io.arenasim.experiments.json.JsonInput;
import io.arenasim.experiments.results.Summary;
import io.arenasim.host.NativeTool;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** One of the small C programs beside this class, which each show one thing about memory. */
final class CaseProgram {
  /** What the program said of itself. */
  record Figures(long peakBytes, long anonymousBytes) {}

  private static final Pattern SHOWN = Pattern.compile("peak (\\S+) MiB, anonymous now (\\S+) MiB");

  private final Path folder;
  private final Path program;

  CaseProgram(String name, Path folder) throws IOException, InterruptedException {
    HostTools.need(NativeTool.hasCompiler(), "a C compiler");
    this.folder = folder;
    String source = resource(name + ".c").replace("#include \"case.h\"", resource("case.h"));
    program = HostTools.compile(source, folder.resolve(name), "-O0", "-pthread");
  }

  /** Returns the first file of the recording. */
  Path record(String... arguments) throws IOException, InterruptedException {
    Path file = folder.resolve("r.rec");
    ProcessBuilder command = HostTools.arenasim("record", "--force", "-o", file, "--", program);
    command.command().addAll(List.of(arguments));
    finish(command);
    return file;
  }

  Figures reallyRun(Map<String, String> variables) throws IOException, InterruptedException {
    ProcessBuilder command = new ProcessBuilder(program.toString());
    command.environment().putAll(variables);
    Matcher shown = SHOWN.matcher(finish(command));
    assertThat(shown.find()).isTrue();
    return new Figures(bytes(shown.group(1)), bytes(shown.group(2)));
  }

  /** A run, which must find nothing amiss with the recording. */
  Summary simulate(Path recording, String... options) {
    Path out = folder.resolve("out");
    List<Object> words = new ArrayList<>(List.of("run", recording, "--force", "--out", out));
    words.addAll(List.of(options));
    Invocation run = Invocation.of(words.toArray());
    assertThat(run.status()).as(run.err()).isZero();
    assertThat(run.out()).doesNotContain("does not match the recording");
    return JsonInput.read(out.resolve("summary.json"), Summary.class);
  }

  private static String finish(ProcessBuilder command) throws IOException, InterruptedException {
    Process process = command.redirectErrorStream(true).start();
    String printed = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(printed).isZero();
    return printed;
  }

  private static long bytes(String mebibytes) {
    return Math.round(Double.parseDouble(mebibytes) * (1 << 20));
  }

  private static String resource(String name) throws IOException {
    try (InputStream in = CaseProgram.class.getResourceAsStream(name)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }
}
