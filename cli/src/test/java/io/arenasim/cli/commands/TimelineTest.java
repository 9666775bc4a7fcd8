package io.arenasim.cli.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.cli.Invocation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimelineTest {
  @TempDir Path folder;

  @Test
  void itsEventsAddUpToTheRunsTotalsAndChangeNothing() throws IOException {
    Map<String, Object> plain = JSON.std.mapFrom(run().out());
    Map<String, Object> summary = JSON.std.mapFrom(run("--timeline", file()).out());

    assertThat(summary).isEqualTo(plain);
    assertThat(events("wait").mapToLong(event -> ns(event, "dur")).sum())
        .isPositive()
        .isEqualTo(((Number) summary.get("lock_wait_ns")).longValue());
    assertThat(events("hold").count())
        .isEqualTo(((Number) summary.get("lock_acquisitions")).longValue());
    assertThat(events("syscall").count())
        .isEqualTo(((Number) summary.get("system_calls")).longValue());
    assertThat(events("hold").map(event -> event.get("tid")).distinct()).hasSize(4);
  }

  @Test
  void keepsToItsWindow() throws IOException {
    run("--timeline", file(), "--timeline-window", "200us..0.3ms");

    assertThat(events("hold"))
        .isNotEmpty()
        .allSatisfy(
            event -> {
              assertThat(ns(event, "ts")).isGreaterThanOrEqualTo(200_000);
              assertThat(ns(event, "ts") + ns(event, "dur")).isLessThanOrEqualTo(300_000);
            });
    assertThat(run("--timeline", file(), "--timeline-window", "9s..").err()).contains("is empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"5ms", "2ms..1ms", "a..b"})
  void refusesABadWindow(String window) {
    Invocation run = run("--timeline", file(), "--timeline-window", window);

    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).startsWith("arenasim: --timeline-window: ");
    assertThat(folder).isEmptyDirectory();
  }

  private Path file() {
    return folder.resolve("timeline.json");
  }

  private Invocation run(Object... options) {
    Stream<Object> contended =
        Stream.of(
            "run",
            "churn",
            "--calls=4000",
            "--cores=4",
            "--set=size=2K..4K",
            "--set=arena_max=1",
            "--json",
            "--force",
            "--out",
            folder.resolve("out"));
    return Invocation.of(Stream.concat(contended, Stream.of(options)).toArray());
  }

  private Stream<Map<?, ?>> events(String kind) throws IOException {
    List<?> events = (List<?>) JSON.std.mapFrom(file().toFile()).get("traceEvents");
    return events.stream()
        .<Map<?, ?>>map(event -> (Map<?, ?>) event)
        .filter(event -> kind.equals(event.get("cat")));
  }

  private static long ns(Map<?, ?> event, String key) {
    return Math.round(((Number) event.get(key)).doubleValue() * 1000);
  }
}
