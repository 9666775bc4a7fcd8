package io.arenasim.experiments.inspect;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.jr.ob.JSON;
import io.arenasim.experiments.run.LocalSystem;
import io.arenasim.experiments.run.RunWatcher;
import io.arenasim.experiments.run.Runs;
import io.arenasim.experiments.spec.Experiment;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TimelineLimitTest {
  @Test
  void stopsAtItsLimitWithAWholeFileAndAWarning() throws IOException {
    Experiment churn = Experiment.resolve("churn", Map.of("calls", "1000"), warning -> {});
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (LocalSystem local = LocalSystem.start();
        Timeline timeline = new Timeline(file, Timeline.Window.WHOLE_RUN, 10)) {
      RunWatcher watcher =
          new RunWatcher() {
            @Override
            public List<Journal> journals() {
              return List.of(timeline);
            }
          };
      Runs.execute(local.system(), churn, null, watcher);

      assertThat(timeline.warning().orElseThrow()).contains("stops at", "after 10 events");
    }

    assertThat((List<?>) JSON.std.mapFrom(file.toByteArray()).get("traceEvents"))
        .filteredOn(event -> ((Map<?, ?>) event).get("ph").equals("X"))
        .hasSize(10);
  }
}
