package io.arenasim.traces;

import io.arenasim.kernel.Mapping;

/**
 * The bits of {@link Call#options} for a mapping: its protection as {@link Mapping}'s, and these.
 */
public final class MapOptions {
  public static final int PROTECTION = Mapping.READ_WRITE | Mapping.EXECUTE;
  public static final int SHARED = 8;
  public static final int FILE = 16;
  public static final int FIXED = 32;

  private MapOptions() {}

  public static Mapping.Kind kindOf(int options) {
    boolean isShared = (options & SHARED) != 0;
    if ((options & FILE) != 0) {
      return isShared ? Mapping.Kind.SHARED_FILE : Mapping.Kind.PRIVATE_FILE;
    }
    return isShared ? Mapping.Kind.SHARED_ANONYMOUS : Mapping.Kind.PRIVATE_ANONYMOUS;
  }
}
