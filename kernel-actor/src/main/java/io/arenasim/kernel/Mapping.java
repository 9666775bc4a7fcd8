package io.arenasim.kernel;

/** A run of pages mapped alike: a line of /proc/PID/maps. */
public record Mapping(long start, long end, int protection, Kind kind) {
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

    /** Whether reading a fresh page maps the kernel's one page of zeros, which RSS leaves out. */
    boolean readsAsZeroPage() {
      return this == BREAK || this == PRIVATE_ANONYMOUS;
    }

    public boolean isShared() {
      return this == SHARED_ANONYMOUS || this == SHARED_FILE;
    }
  }

  public long bytes() {
    return end - start;
  }

  /** Whether it counts against RLIMIT_DATA. */
  boolean isData() {
    return (protection & WRITE) != 0 && !kind.isShared();
  }

  /** On x86-64, what may be written may be read. */
  boolean allows(boolean writes) {
    return (protection & (writes ? WRITE : READ_WRITE)) != 0;
  }

  Mapping between(long newStart, long newEnd) {
    return new Mapping(newStart, newEnd, protection, kind);
  }

  boolean continuesInto(Mapping next) {
    return end == next.start && protection == next.protection && kind == next.kind;
  }
}
