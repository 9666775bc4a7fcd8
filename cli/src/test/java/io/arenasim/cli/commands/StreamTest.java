package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StreamTest {
  @TempDir Path folder;

  @Test
  void theStreamHasTheLinesOfTheMetricsAndReplacesAFileOnlyWhenForced() throws IOException {
    Path stream = Files.createFile(folder.resolve("live"));

    assertThat(run("first", "--stream", stream).out()).contains("Results are in");
    assertThat(stream)
        .isNotEmptyFile()
        .hasSameBinaryContentAs(folder.resolve("first/metrics.jsonl"));

    assertThat(run("second", "--stream", stream, "--seed=2").err()).contains("--force");
    assertThat(folder.resolve("second")).doesNotExist();
    run("second", "--stream", stream, "--seed=2", "--force");
    assertThat(stream).hasSameBinaryContentAs(folder.resolve("second/metrics.jsonl"));
  }

  @Test
  void standardOutputHoldsNothingElse() {
    Invocation run = run("out", "--stream", "-");

    assertThat(folder.resolve("out/metrics.jsonl")).content().isEqualTo(run.out());
    assertThat(run.err()).contains("Results are in");
    assertThat(run("clash", "--stream=-", "--emit-trace=/dev/stdout").err())
        .contains("named twice");
  }

  @Test
  void aStreamThatCannotBeWrittenFailsTheCommandButNotTheRun() {
    Invocation run = run("out", "--stream", "/dev/full");

    assertThat(run.status()).isEqualTo(1);
    assertThat(run.err()).contains("cannot write /dev/full");
    assertThat(folder.resolve("out/summary.json")).exists();
  }

  private Invocation run(String out, Object... options) {
    Stream<Object> words = Stream.of("run", "churn", "--calls=2000", "--out", folder.resolve(out));
    return Invocation.of(Stream.concat(words, Stream.of(options)).toArray());
  }
}
