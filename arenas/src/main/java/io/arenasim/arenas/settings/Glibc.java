package io.arenasim.arenas.settings;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A glibc version, as the set of behaviours in which it departs from the oldest one modelled. */
public enum Glibc {
  V2_36(36),
  V2_41(
      41,
      Trait.CALLOC_USES_TCACHE,
      Trait.MEMALIGN_USES_TCACHE,
      Trait.MEMALIGN_MERGES_OFFCUTS,
      Trait.ALIGNED_ALLOC_CHECKS_ALIGNMENT,
      Trait.REALLOC_KEEPS_A_CLOSE_FIT,
      Trait.SMALL_FREES_SKIP_UNSORTED,
      Trait.BREAK_FALLBACK_ROUNDS_TO_PAGES);

  /** A behaviour that some versions have. */
  public enum Trait {
    /** calloc looks in tcache first, as malloc does. */
    CALLOC_USES_TCACHE,
    /** memalign searches the tcache bin for a chunk that happens to be aligned. */
    MEMALIGN_USES_TCACHE,
    /** What memalign cuts off is merged at once, and never enters tcache or a fastbin. */
    MEMALIGN_MERGES_OFFCUTS,
    /** aligned_alloc refuses an alignment that is no power of two. */
    ALIGNED_ALLOC_CHECKS_ALIGNMENT,
    /** realloc returns a block untouched when shrinking it would gain almost nothing. */
    REALLOC_KEEPS_A_CLOSE_FIT,
    /** A freed chunk of small size goes straight to its small bin. */
    SMALL_FREES_SKIP_UNSORTED,
    /** A mapping that stands in for the break is whole pages, not whole MiB. */
    BREAK_FALLBACK_ROUNDS_TO_PAGES
  }

  private static final Pattern VERSION = Pattern.compile("2\\.(\\d{1,3})\\b.*");

  private final int minor;
  private final int traits;

  Glibc(int minor, Trait... traits) {
    this.minor = minor;
    this.traits = Arrays.stream(traits).mapToInt(trait -> 1 << trait.ordinal()).sum();
  }

  /** The modelled version closest to {@code version}, such as "2.39". */
  public static Glibc nearest(String version) {
    Matcher matcher = VERSION.matcher(version);
    int minor = matcher.matches() ? Integer.parseInt(matcher.group(1)) : 0;
    return Collections.min(
        List.of(values()), Comparator.comparing(known -> Math.abs(known.minor - minor)));
  }

  public boolean has(Trait trait) {
    return (traits & (1 << trait.ordinal())) != 0;
  }

  @Override
  public String toString() {
    return "2." + minor;
  }
}
