package io.arenasim.traces;

import static io.arenasim.traces.Samples.calls;
import static io.arenasim.traces.Samples.open;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class TracesTest {
  @TempDir Path folder;

  static List<String> fixtures() {
    return Samples.FIXTURES;
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void everyFormatMayBeCompressed(String name) throws IOException {
    byte[] plain = Samples.fixture(name);
    List<String> expected = calls(open(plain));
    assertThat(expected).isNotEmpty();
    for (byte[] content : List.of(plain, Samples.gzip(plain), Samples.zstd(plain))) {
      Path file = Files.write(folder.resolve("misnamed.conf"), content);
      assertThat(Traces.isTrace(file)).isTrue();
      assertThat(calls(Traces.open(file))).isEqualTo(expected);
    }
  }

  @Test
  void readsEveryMemberOfAGzipFile() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(Samples.gzip("0 stats\n".getBytes(UTF_8)));
    joined.write(Samples.gzip("0 exit\n".getBytes(UTF_8)));
    assertThat(calls(open(joined.toByteArray()))).containsExactly("0 stats", "0 exit");
  }

  @Test
  void aTextTraceWhoseCompressionIsCutIsRefused() {
    byte[] text = "0 stats\n".repeat(100_000).getBytes(UTF_8);
    for (byte[] whole : List.of(Samples.gzip(text), Samples.zstd(text))) {
      assertThatThrownBy(() -> calls(open(Arrays.copyOf(whole, whole.length - 9))))
          .hasMessageContaining("the compressed data stops here");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "'# a comment;threads = 4', false",
    "'workload {;}', false",
    "'// a comment', false",
    "'threads 4;calls: 9', false",
    "'malloc 1 24;0 free 1', true",
    "'0 maloc 1 24', true",
    "'nonsense', true"
  })
  void tellsEvenABadTraceFromAnExperiment(String lines, boolean isTrace) throws IOException {
    Path file = Files.writeString(folder.resolve("file"), lines.replace(';', '\n'));
    assertThat(Traces.isTrace(file)).isEqualTo(isTrace);
  }

  @Test
  void saysThatABinaryFileIsNoTrace() {
    assertThatThrownBy(() -> open("\177ELF\2\1\1\0")).hasMessageStartingWith("t: a binary file");
  }

  @Test
  void namesAMissingFile() {
    assertThatThrownBy(() -> Traces.open(folder.resolve("gone")))
        .hasMessageEndingWith("gone: no such file or folder");
  }
}
