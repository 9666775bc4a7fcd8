package io.arenasim.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.Writer;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** For tests that run other programs. */
public final class HostTools {
  private HostTools() {}

  /** Skips the test without it, except in CI, where the test then fails. */
  public static void need(boolean isPresent, String what) {
    assumeTrue(isPresent || System.getenv("CI") != null, "needs " + what);
  }

  /** Whether the command exists and succeeds. */
  public static boolean succeeds(String... command) {
    try {
      ProcessBuilder quiet =
          new ProcessBuilder(command).redirectErrorStream(true).redirectOutput(Redirect.DISCARD);
      return quiet.start().onExit().join().exitValue() == 0;
    } catch (IOException missing) {
      return false;
    }
  }

  /** arenasim in a JVM of its own, with real streams and signals. */
  public static ProcessBuilder arenasim(Object... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-XX:TieredStopAtLevel=1", "-cp", System.getProperty("java.class.path")));
    command.add(Main.class.getName());
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    return new ProcessBuilder(command);
  }

  /** Builds {@code source} into {@code program}. */
  public static Path compile(String source, Path program, String... flags)
      throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of("cc", "-xc", "-", "-o", program.toString()));
    command.addAll(List.of(flags));
    Process compiler = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (Writer in = compiler.outputWriter()) {
      in.write(source);
    }
    String printed = new String(compiler.getInputStream().readAllBytes(), UTF_8);
    assertThat(compiler.waitFor()).as(printed).isZero();
    return program;
  }
}
