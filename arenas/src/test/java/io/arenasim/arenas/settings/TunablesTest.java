package io.arenasim.arenas.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.arenasim.io.BadInputException;
import io.arenasim.machine.Platform;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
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
    assertThat(
            Tunables.parse(text, Glibc.V2_36, Platform.X86_64, warnings::add)
                .toString()
                .replace("glibc.malloc.", ""))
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
    assertThat(Tunables.parse(text, Glibc.V2_36, Platform.X86_64, warnings::add).values())
        .isEmpty();
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "17 | glibc.malloc.arena_max=2 | does not read GLIBC_TUNABLES; set MALLOC_ARENA_MAX",
        "25 | tcache_count=0 | no use for tcache_count",
        "27 | tcache_count=128 | outside 0 to 127",
        "31 | hugetlb=1 | no use for hugetlb",
        "31 | mmap_threshold=64M | outside 0 to 33554432",
        "41 | tcache_max=2000 | outside 0 to 1032",
        "43 | mxfast=0 | no use for mxfast",
        "44 | tcache_unsorted_limit=1 | no use for"
      })
  void saysWhatAVersionIgnores(int minor, String text, String warning) {
    assertThat(Tunables.parse(text, Glibc.release(minor), Platform.X86_64, warnings::add).values())
        .isEmpty();
    assertThat(warnings).singleElement().asString().contains(warning);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "17 | MALLOC_ARENA_MAX=2 MALLOC_TOP_PAD_=0",
        "25 | glibc.malloc.arena_max=2:glibc.malloc.top_pad=0"
      })
  void spellsThemAsTheVersionReadsThem(int minor, String spelling) {
    Glibc glibc = Glibc.release(minor);
    Tunables tunables = Tunables.parse("top_pad=0:arena_max=2");
    assertThat(tunables.spelledFor(glibc)).isEqualTo(spelling);
    assertThat(Tunables.parse(spelling, glibc, Platform.X86_64, warnings::add)).isEqualTo(tunables);
  }

  @Test
  void saysWhereCheckingNeedsItsLibrary() {
    Tunables.parse("MALLOC_CHECK_=3", Glibc.release(33), Platform.X86_64, warnings::add);
    assertThat(warnings).isEmpty();
    assertThat(
            Tunables.parse("MALLOC_CHECK_=3", Glibc.release(34), Platform.X86_64, warnings::add)
                .values())
        .containsKey(Tunable.CHECK);
    assertThat(warnings).singleElement().asString().contains("libc_malloc_debug.so");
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
    assertThatThrownBy(() -> Tunables.parse(text, Glibc.V2_36, Platform.X86_64, warnings::add))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(complaint);
  }
}
