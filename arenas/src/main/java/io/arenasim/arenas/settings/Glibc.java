package io.arenasim.arenas.settings;

/**
 * The profile of one glibc: its traits and figures. Nothing else asks which version it has before
 * it.
 *
 * @param name as results show it, and as {@code --glibc} reads it back
 * @param minor the release whose malloc it has; backports make it later than the name says
 */
public record Glibc(String name, int minor) {
  public static final Glibc OLDEST = release(17);
  public static final Glibc V2_31 = release(31);
  public static final Glibc V2_36 = release(36);
  public static final Glibc V2_41 = release(41);
  public static final Glibc V2_43 = release(43);
  public static final Glibc V2_44 = release(44);
  public static final Glibc NEWEST = V2_44;

  /** glibc 2.{@code minor}, with the fixes of its release branch. */
  public static Glibc release(int minor) {
    return new Glibc("2." + minor, minor);
  }

  public boolean has(Trait trait) {
    return trait.isIn(minor);
  }

  public int figure(Figure figure) {
    return figure.in(minor);
  }

  /** Whether it has this tunable, and the tunable does anything. */
  public boolean has(Tunable tunable) {
    return switch (tunable) {
      case TCACHE_COUNT, TCACHE_MAX -> figure(Figure.TCACHE_COUNT) > 0;
      case TCACHE_UNSORTED_LIMIT -> has(Trait.UNSORTED_FILLS_TCACHE);
      case MXFAST -> has(Trait.MXFAST_TUNABLE);
      case HUGETLB -> has(Trait.HUGETLB_TUNABLE);
      default -> true;
    };
  }

  @Override
  public String toString() {
    return name;
  }
}
