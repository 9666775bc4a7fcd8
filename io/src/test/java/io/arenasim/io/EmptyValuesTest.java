package io.arenasim.io;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EmptyValuesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "seed = 1;threads =;calls = 5",
        "seed = 1;threads :  # later;; // soon;calls: 5",
        "seed = 1;threads =;machine { cores = 2 }",
        "group {;  threads =;}",
        "seed = 1;threads =;include \"a.conf\"",
        "seed = 1;threads =;",
        "seed = 1;threads ="
      })
  void theKeysOwnLineIsNamed(String lines) {
    assertThatThrownBy(() -> EmptyValues.refuse(lines.replace(';', '\n'), "a.conf"))
        .hasMessage("a.conf:2: 'threads' has no value");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "threads =;  4;calls = 5",
        "steps =;  [ { free = all } ]",
        "machine =;{ cores = 2 }",
        "tunables =;  \"arena_max=2\"",
        "threads =;  ${other}",
        "# threads =;calls = 5",
        "name = \"\"\"a =;b = c\"\"\""
      })
  void aValueMayBeginOnTheNextLine(String lines) {
    assertThatCode(() -> EmptyValues.refuse(lines.replace(';', '\n'), "a.conf"))
        .doesNotThrowAnyException();
  }
}
