package io.arenasim.traces;

import static org.assertj.core.api.Assertions.assertThat;

import io.arenasim.io.BadInputException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

/** Whatever happens to a file, reading it gives calls or one line of complaint. */
class DamagedInputTest {
  @Provide
  Arbitrary<byte[]> files() {
    return Arbitraries.of(Samples.FIXTURES)
        .map(Samples::fixture)
        .flatMap(plain -> Arbitraries.of(plain, Samples.gzip(plain), Samples.zstd(plain)));
  }

  @Property(seed = "1", tries = 1500)
  void aCutFileGivesItsFirstCallsOrAComplaint(
      @ForAll("files") byte[] file, @ForAll @IntRange(max = 999) int permille) {
    List<String> whole = Samples.calls(Samples.open(file));
    read(Arrays.copyOf(file, file.length * permille / 1000))
        .filter(calls -> !calls.isEmpty())
        // The last line of a text may have lost digits.
        .map(calls -> calls.subList(0, calls.size() - 1))
        .ifPresent(calls -> assertThat(whole.subList(0, calls.size())).isEqualTo(calls));
  }

  @Property(seed = "2", tries = 3000)
  void aDamagedFileGivesAValidTraceOrAComplaint(@ForAll("files") byte[] file, @ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] damaged = file.clone();
    // Much of a recording is padding, where damage would show nothing.
    int[] used = IntStream.range(0, file.length).filter(at -> file[at] != 0).toArray();
    for (int hits = 1 + random.nextInt(4); hits > 0; hits--) {
      byte replacement =
          random.nextBoolean() ? (byte) random.nextInt() : file[used[random.nextInt(used.length)]];
      damaged[used[random.nextInt(used.length)]] = replacement;
    }
    read(damaged)
        .ifPresent(
            calls ->
                assertThat(Samples.calls(Samples.open(String.join("\n", calls)))).isEqualTo(calls));
  }

  private static Optional<List<String>> read(byte[] content) {
    try {
      return Optional.of(Samples.calls(Samples.open(content)));
    } catch (BadInputException e) {
      assertThat(e.getMessage()).startsWith("t:").doesNotContain("null").hasLineCount(1);
      return Optional.empty();
    }
  }
}
