package io.arenasim.kernel;

/**
 * A run of pages mapped alike: a line of /proc/PID/maps.
 *
 * @param wantsHugePages after {@code madvise(MADV_HUGEPAGE)}
 */
public record Mapping(long start, long end, int protection, Kind kind, boolean wantsHugePages) {
  public static final int NONE = 0;
  public static final int READ = 1;
  public static final int WRITE = 2;
  public static final int EXECUTE = 4;
  public static final int READ_WRITE = READ | WRITE;

  /** What lies behind the pages. */
  public enum Kind {
    BREAK,
    PRIVATE_ANONYMOUS,
    SHARED_ANONYMOUS,
    PRIVATE_FILE,
    SHARED_FILE;

    /** Reading a fresh page of these maps the kernel's one page of zeros, which RSS leaves out. */
    boolean isPrivateAnonymous() {
      return this == BREAK || this == PRIVATE_ANONYMOUS;
    }

    public boolean isShared() {
      return this == SHARED_ANONYMOUS || this == SHARED_FILE;
    }
  }

  public Mapping(long start, long end, int protection, Kind kind) {
    this(start, end, protection, kind, false);
  }

  public long bytes() {
    return end - start;
  }

  /** Whether it counts against RLIMIT_DATA. */
  boolean isData() {
    return (protection & WRITE) != 0 && !kind.isShared();
  }

  /** What may be written may be read. */
  boolean allows(boolean writes) {
    return (protection & (writes ? WRITE : READ_WRITE)) != 0;
  }

  Mapping between(long newStart, long newEnd) {
    return new Mapping(newStart, newEnd, protection, kind, wantsHugePages);
  }

  Mapping withProtection(int newProtection) {
    return new Mapping(start, end, newProtection, kind, wantsHugePages);
  }

  Mapping wantingHugePages() {
    return new Mapping(start, end, protection, kind, true);
  }

  boolean continuesInto(Mapping next) {
    return end == next.start
        && protection == next.protection
        && kind == next.kind
        && wantsHugePages == next.wantsHugePages;
  }
}
