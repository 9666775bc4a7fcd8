package io.arenasim.experiments.json;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoredRecordsTest {
  private static final String TEXT =
      "{\"format\":1,\"t_ns\":5,\"in_size_bytes\":7,\"parts\":[{\"size_bytes\":8}],"
          + "\"names\":{\"a\":[\"b\"]},\"day\":\"MONDAY\",\"newer\":9}";

  record Piece(long sizeBytes) {}

  record Whole(
      @Stored.Format(1) long format,
      @Stored.As("t_ns") @Stored.Count long atNs,
      @Stored.Inline("in_") Piece own,
      List<Piece> parts,
      Map<String, List<String>> names,
      @Nullable String note,
      DayOfWeek day,
      @Stored.Added long newer) {}

  sealed interface Line {}

  @Stored.Tagged("one")
  record One(long first) implements Line {}

  @Stored.Tagged("two")
  record Two(boolean second) implements Line {}

  @TempDir Path folder;

  @Test
  void keysFollowTheComponentsAndReadBack() throws IOException {
    Whole whole =
        new Whole(
            1,
            5,
            new Piece(7),
            List.of(new Piece(8)),
            Map.of("a", List.of("b")),
            null,
            DayOfWeek.MONDAY,
            9);

    assertThat(JsonText.compact(whole)).isEqualTo(TEXT);
    assertThat(JsonInput.read(write("\ufeff" + JsonText.pretty(whole)), Whole.class))
        .isEqualTo(whole);
  }

  @Test
  void anAddedKeyMayBeMissingAndAnUnknownOneIsSkipped() throws IOException {
    Path file = write(TEXT.replace("\"newer\":9", "\"other\":[{\"t_ns\":-1}]"));

    assertThat(JsonInput.read(file, Whole.class).newer()).isZero();
  }

  @Test
  void linesAreToldApartByTheirType() throws IOException {
    Path file =
        write(
            JsonText.compact(new One(1))
                + "\n{\"type\":\"three\"}\n{\"second\":true,\"type\":\"two\"}");
    List<Line> lines = new ArrayList<>();

    JsonInput.forEach(file, Line.class, lines::add);

    assertThat(lines).containsExactly(new One(1), new Two(true));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "t_ns":5,  | ' '                           | 't_ns'
          :5         | :-5                           | 't_ns'
          :5         | :5.5                          | 't_ns'
          :5         | :null                         | 't_ns'
          :5         | :99999999999999999999         | 't_ns'
          :8         | :"8"                          | 'size_bytes'
          [{         | [null,{                       | 'parts'
          MONDAY     | SOMEDAY                       | 'day'
          :1,"t_ns":5| :2,"t_ns":"in a new spelling" | format 2
          :9}        | :9                            | not a whole JSON object
          """)
  void damageIsNamed(String good, String bad, String complaint) throws IOException {
    Path file = write(TEXT.replace(good, bad));

    assertThatThrownBy(() -> JsonInput.read(file, Whole.class))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(file + ":1: ", complaint);
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("file.json"), text);
  }
}
