package io.arenasim.traces.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import io.arenasim.traces.Call;
import io.arenasim.traces.TraceReader;
import io.arenasim.traces.Traces;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MemoryOperandsTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          0 sbrk +8 @5 ; 0 sbrk 8 @5
          0 sbrk -9223372036854775808 ; 0 sbrk -9223372036854775808
          0 MMAP 1 NULL 9 R-X Fixed|file|SHARED ; 0 mmap 1 null 9 rx shared,file,fixed
          0 mmap 1 0xFF00+1 9 --- anonymous ; 0 mmap 1 0xff01 9 none private
          0 write brk+0x10 4@7 ; 0 write brk+16 4 65 @7
          0 write 7-8 4 0xff # all ones ; 0 write 7-8 4 255
          0 free_at 18446744073709551615 ; 0 free_at 18446744073709551615
          """)
  void operandsAreWrittenInOneWayHoweverTheyWereTyped(String typed, String written)
      throws IOException {
    assertThat(rewritten(typed)).isEqualTo(written + "\n");
    assertThat(rewritten(written)).isEqualTo(written + "\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      textBlock =
          """
          0 read ; expected ADDRESS
          0 read 1+ 4 ; expected ADDRESS
          0 read 99999999999999999999 4 ; out of range
          0 sbrk 9223372036854775808 ; out of range
          0 write 1 1 256 ; out of range
          0 mprotect 1 1 wr ; expected PROT
          0 mmap 1 null 1 r ; expected FLAGS
          0 mmap 1 null 1 r privat ; unknown mmap flag
          0 mmap 1 null 1 r private,shared ; contradict
          """)
  void aBadOperandIsRefusedWithItsLine(String typed, String cause) {
    assertThatThrownBy(() -> rewritten(typed))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("t.trace:1: ", cause);
  }

  private String rewritten(String line) throws IOException {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    try (TraceReader reader = Traces.open(Files.writeString(folder.resolve("t.trace"), line));
        TextTraceWriter writer = new TextTraceWriter(text)) {
      for (Call call = new Call(); reader.next(call); ) {
        writer.write(call);
      }
    }
    return text.toString(UTF_8);
  }
}
