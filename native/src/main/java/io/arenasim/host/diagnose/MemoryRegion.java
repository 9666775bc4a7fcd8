package io.arenasim.host.diagnose;

import org.jspecify.annotations.Nullable;

/**
 * One mapping of a real process. What the input does not tell is null.
 *
 * @param access such as {@code rw-p}
 * @param name a file, a word in brackets, or empty
 * @param isUnreserved whether it was mapped with MAP_NORESERVE, as glibc maps a thread's heap
 */
record MemoryRegion(
    long start,
    long end,
    String access,
    String name,
    long rssBytes,
    @Nullable Long hugeBytes,
    @Nullable Long swapBytes,
    @Nullable Boolean isUnreserved) {

  long bytes() {
    return end - start;
  }

  boolean isAnonymous() {
    return access.endsWith("p") && (name.isEmpty() || name.startsWith("[anon:"));
  }

  boolean isAnonymousData() {
    return isAnonymous() && access.startsWith("rw");
  }

  boolean isAnonymousGap() {
    return isAnonymous() && access.startsWith("---");
  }

  String fileName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
