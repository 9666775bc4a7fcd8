package io.arenasim.arenas.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TunablesTest {
  private final List<String> warnings = new ArrayList<>();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "glibc.malloc.arena_max=2:glibc.malloc.top_pad=0x1000 | arena_max=2:top_pad=4096",
        "glibc.pthread.rseq=0:glibc.cpu.hwcaps=-AVX2,-SSE4_2:glibc.malloc.mxfast=010 | mxfast=8",
        "glibc.malloc.arena_max=3 MALLOC_ARENA_MAX=2 MALLOC_TRIM_THRESHOLD_=128K | arena_max=3:trim_threshold=131072",
        "export GLIBC_TUNABLES=\"glibc.malloc.tcache_count=0:\" | tcache_count=0",
        "glibc.malloc.trim_threshold=-1 | trim_threshold=18446744073709551615"
      })
  void readsWhatUsersHaveInTheirEnvironment(String text, String meaning) {
    assertThat(Tunables.parse(text, warnings::add).toString().replace("glibc.malloc.", ""))
        .isEqualTo(meaning);
    assertThat(warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "glibc.malloc.hugetlb=2,not modelled",
    "MALLOC_PERTURB_=256,glibc ignores",
    "glibc.malloc.mxfast=161,glibc ignores"
  })
  void saysWhatHasNoEffect(String text, String warning) {
    assertThat(Tunables.parse(text, warnings::add).values()).isEmpty();
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource({
    "glibc.malloc.arena_mx=2,did you mean 'glibc.malloc.arena_max'",
    "glibc.maloc.arena_max=2,did you mean 'glibc.malloc.arena_max'",
    "MALLOC_TOP_PAD=2,did you mean 'MALLOC_TOP_PAD_'",
    "glibc.malloc.arena_max=two,is not a size",
    "glibc.malloc.arena_max,expected NAME=VALUE"
  })
  void refusesWhatItCannotRead(String text, String complaint) {
    assertThatThrownBy(() -> Tunables.parse(text, warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
  }
}
