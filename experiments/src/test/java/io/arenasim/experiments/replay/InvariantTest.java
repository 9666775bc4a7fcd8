package io.arenasim.experiments.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.arenas.releases.GlibcClass;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Tunables;
import io.arenasim.experiments.replay.TraceGenerator.Shape;
import io.arenasim.traces.Call;
import io.arenasim.traces.CallKind;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import io.arenasim.workloads.Block;
import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class InvariantTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Shape.class)
  void theHeapIsSoundAfterEveryCall(Shape shape) throws IOException {
    Path trace =
        Files.writeString(folder.resolve("t.trace"), TraceGenerator.generate(shape, 7, 1500));
    // The classes take turns, so that each meets a shape.
    for (int at = shape.ordinal(); at < 2 * Shape.values().length; at += Shape.values().length) {
      Glibc version = GlibcClass.ALL.get(at % GlibcClass.ALL.size()).last();
      StringWriter listing = new StringWriter();
      try (TraceReader reader = Traces.open(trace);
          Session session =
              new Session(Oracle.LOCAL.system(), Setup.of(version, 2, Tunables.DEFAULTS))) {
        Replay.list(
            reader,
            session,
            listing,
            (call, made, lines) -> HeapInvariants.check(session, shape.threads));
      }
      assertThat(listing.toString().lines().count()).isGreaterThan(500);
    }
  }

  @Test
  void theCheckerNoticesABlockThatNobodyHolds() {
    try (Session session =
        new Session(Oracle.LOCAL.system(), Setup.of(Glibc.V2_36, 2, Tunables.DEFAULTS))) {
      session.perform(new Call().set(CallKind.MALLOC, 0, 100));
      session.ids().take(0, new Block());
      assertThatThrownBy(() -> HeapInvariants.check(session, 1))
          .hasMessageContaining("nobody holds");
    }
  }
}
