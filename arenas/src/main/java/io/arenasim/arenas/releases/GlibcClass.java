package io.arenasim.arenas.releases;

import static io.arenasim.machine.Architecture.AARCH64;
import static io.arenasim.machine.Architecture.I386;
import static io.arenasim.machine.Architecture.X86_64;

import io.arenasim.arenas.settings.AllocatorKind;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.Platform;
import java.util.List;
import java.util.Optional;

/**
 * Releases that place blocks alike under default settings.
 *
 * @param checked the release whose real builds the model is tested against, if {@code checkedOn}
 *     has any
 * @param novelty what sets it apart from the class before
 */
public record GlibcClass(
    Glibc first, Glibc last, Glibc checked, List<Architecture> checkedOn, String novelty) {
  public static final List<GlibcClass> ALL =
      List.of(
          of(17, 21, "no tcache; one spare page shrinks a thread's heap"),
          of(22, 22, "thread heaps obey the trim threshold"),
          of(23, 25, "only an unused arena is offered to a new thread"),
          of(26, 29, "tcache, with 7 chunks a bin"),
          of(30, 34, "a larger tcache record").checkedAs(31, X86_64),
          of(35, 36, "a larger heap header; hugetlb=1").checkedAs(36, X86_64, AARCH64, I386),
          of(37, 37, "realloc keeps a block that shrinks by little"),
          of(38, 40, "memalign uses tcache and merges its offcuts"),
          of(41, 41, "calloc uses tcache; small frees skip the unsorted bin")
              .checkedAs(41, X86_64, AARCH64),
          of(42, 42, "large tcache bins; offcuts stay out of tcache"),
          of(43, 43, "no fastbins; 16 chunks a tcache bin").checkedAs(43, X86_64, AARCH64),
          of(44, 44, "one arena a core, but at least 8").checkedAs(44, X86_64));

  public static GlibcClass of(Glibc glibc) {
    return ALL.stream()
        .filter(known -> glibc.minor() <= known.last.minor())
        .findFirst()
        .orElseThrow();
  }

  /** Why results for this process rest on reading glibc's source alone; empty if they do not. */
  public static Optional<String> whyUnchecked(Setup setup) {
    if (!setup.allocator().has(AllocatorKind.Feature.VERSIONS)) {
      return Optional.empty();
    }
    List<Architecture> checkedOn = of(setup.glibc()).checkedOn;
    Platform platform = setup.platform();
    String what = "glibc " + setup.glibc();
    if (checkedOn.contains(platform.architecture())) {
      if (platform.pageBytes() == Platform.USUAL_PAGE_BYTES) {
        return Optional.empty();
      }
      what += " with pages of " + (platform.pageBytes() >> 10) + " KiB";
    } else if (!checkedOn.isEmpty()) {
      what += " on " + platform.architecture();
    }
    return Optional.of(
        what + " is modelled from its source, and was not checked against a real build");
  }

  public List<LinuxDistribution> distributions() {
    return LinuxDistribution.ALL.stream()
        .filter(distribution -> equals(of(GlibcNames.parse(distribution.glibc(), none -> {}))))
        .toList();
  }

  /** Such as "2.30 to 2.34". */
  @Override
  public String toString() {
    return first.equals(last) ? first.name() : first + " to " + last;
  }

  private static GlibcClass of(int firstMinor, int lastMinor, String novelty) {
    Glibc last = Glibc.release(lastMinor);
    return new GlibcClass(Glibc.release(firstMinor), last, last, List.of(), novelty);
  }

  private GlibcClass checkedAs(int minor, Architecture... architectures) {
    return new GlibcClass(first, last, Glibc.release(minor), List.of(architectures), novelty);
  }
}
