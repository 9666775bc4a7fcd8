package io.arenasim.experiments.failure;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.io.BadInputException;
import io.arenasim.io.FailureException;
import java.io.UncheckedIOException;
import java.nio.file.NoSuchFileException;
import org.junit.jupiter.api.Test;

class FailuresTest {
  @Test
  void anErrorOfAnyKindBecomesOneLine() {
    assertThat(Failures.explain(new UnsatisfiedLinkError("no zstd\nin the path")))
        .isInstanceOf(FailureException.class)
        .hasMessageEndingWith("UnsatisfiedLinkError: no zstd");
    assertThat(Failures.explain(new IllegalStateException("broken")))
        .hasMessageContainingAll("internal error", "broken (FailuresTest.java:", "arenasim.debug");
    assertThat(Failures.explain(new UncheckedIOException(new NoSuchFileException("a/b"))))
        .hasMessage("a/b: no such file or folder");
  }

  @Test
  void badInputStaysBadInput() {
    assertThat(Failures.explain(new BadInputException("a.trace:3: why")))
        .isInstanceOf(BadInputException.class)
        .hasMessage("a.trace:3: why");
  }

  @Test
  void onlyAFullHeapIsBlamedOnTheHeap() {
    assertThat(Failures.explain(new OutOfMemoryError("Java heap space")))
        .hasMessageContainingAll("limited to", "-Xmx");
    assertThat(Failures.explain(new OutOfMemoryError("unable to create native thread")))
        .hasMessage("out of memory: unable to create native thread");
  }
}
