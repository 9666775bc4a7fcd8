package io.arenasim.cli.diagnose;

import static io.arenasim.io.Quantities.formatBytes;
import static java.util.Objects.requireNonNull;

import io.arenasim.host.diagnose.Evidence;
import io.arenasim.host.diagnose.MallocTotals;
import io.arenasim.host.diagnose.ResidentMemory;
import java.util.Optional;

/** The answer to "is it malloc?": a word for programs, and a sentence for people. */
record MallocVerdict(Kind kind, String sentence) {
  /** A part matters when it is a quarter of the whole, and more than this. */
  private static final long NOTABLE_BYTES = 4 << 20;

  private static final int NOTABLE_PERCENT = 25;

  /** The answers. */
  enum Kind {
    MALLOC("malloc", true),
    MAYBE("maybe", true),
    LIVE("live", true),
    NOT_MALLOC("not-malloc", false),
    OTHER_ALLOCATOR("other-allocator", false);

    final String word;
    final boolean isWorthRecording;

    Kind(String word, boolean isWorthRecording) {
      this.word = word;
      this.isWorthRecording = isWorthRecording;
    }
  }

  static MallocVerdict of(Evidence evidence) {
    ResidentMemory memory = evidence.memory();
    MallocTotals malloc = evidence.malloc();
    if (memory == null) {
      return fromTotals(requireNonNull(malloc));
    }
    Optional<String> other = memory.library("(?:lib|ld-|libc\\.)(jemalloc|tcmalloc|mimalloc|musl)");
    // A library may bring an allocator for its own use, and leave malloc to glibc.
    if (other.isPresent() && !hasGlibcHeaps(memory)) {
      return new MallocVerdict(
          Kind.OTHER_ALLOCATOR,
          "It is not glibc's malloc: this process uses "
              + other.get()
              + ", so glibc's tunables do nothing here.");
    }
    return malloc == null ? fromMappings(memory.rss()) : fromBoth(memory.rss(), malloc);
  }

  /** Other allocators use the break too, but none makes thread heaps as glibc does. */
  private static boolean hasGlibcHeaps(ResidentMemory memory) {
    return memory.heapsAreCertain()
        && isNotable(memory.rss().threadHeapsBytes(), memory.rss().total());
  }

  /** What is in use may not be resident, so this is the least that can be free and resident. */
  static long freeResidentBytes(ResidentMemory.Parts rss, MallocTotals malloc) {
    long inUseBytes = malloc.systemBytes() - malloc.freeBytes();
    return Math.max(0, Math.min(malloc.freeBytes(), rss.inHeaps() - inUseBytes));
  }

  private static MallocVerdict fromMappings(ResidentMemory.Parts rss) {
    String heaps = "its heaps hold " + shareOf(rss.inHeaps(), rss.total()) + " of the RSS";
    return isNotable(rss.inHeaps(), rss.total())
        ? new MallocVerdict(
            Kind.MAYBE, "It may well be malloc: " + heaps + ". A recording is worth making.")
        : new MallocVerdict(
            Kind.NOT_MALLOC,
            "It is not malloc keeping freed memory: " + heaps + ". " + largestOtherPart(rss));
  }

  private static MallocVerdict fromTotals(MallocTotals malloc) {
    long heldBytes = malloc.systemBytes() + mappedBytes(malloc);
    String free =
        shareOf(malloc.freeBytes(), heldBytes) + " of what it has from the kernel is free";
    if (isNotable(malloc.freeBytes(), heldBytes)) {
      return new MallocVerdict(
          Kind.MALLOC, "It is very likely malloc: " + free + ". A recording is worth making.");
    }
    return heldBytes > NOTABLE_BYTES
        ? live(free)
        : new MallocVerdict(
            Kind.NOT_MALLOC,
            "It is not malloc, which has only " + formatBytes(heldBytes) + " from the kernel.");
  }

  private static MallocVerdict fromBoth(ResidentMemory.Parts rss, MallocTotals malloc) {
    long freeBytes = freeResidentBytes(rss, malloc);
    String free = shareOf(freeBytes, rss.total()) + " of the RSS is free memory in its heaps";
    if (isNotable(freeBytes, rss.total())) {
      return new MallocVerdict(
          Kind.MALLOC, "It is malloc: at least " + free + ". A recording is worth making.");
    }
    long heldBytes = rss.inHeaps() + Math.min(mappedBytes(malloc), rss.otherAnonymousBytes());
    return isNotable(heldBytes - freeBytes, rss.total())
        ? live(free)
        : new MallocVerdict(
            Kind.NOT_MALLOC,
            "It is not malloc, which holds "
                + shareOf(heldBytes, rss.total())
                + " of the RSS. "
                + largestOtherPart(rss));
  }

  private static MallocVerdict live(String free) {
    return new MallocVerdict(
        Kind.LIVE,
        "The program itself holds the memory that malloc has: only "
            + free
            + ". No tunable helps with that, but a recording with --stacks names the code.");
  }

  private static String largestOtherPart(ResidentMemory.Parts rss) {
    if (rss.otherAnonymousBytes() >= Math.max(rss.filesBytes(), rss.stacksBytes())) {
      return "Of the rest, most is anonymous memory outside the heaps: a runtime's own heap, or large blocks that are still in use.";
    }
    return "Of the rest, most is "
        + (rss.stacksBytes() > rss.filesBytes() ? "stacks." : "code, files and shared memory.");
  }

  private static long mappedBytes(MallocTotals malloc) {
    return malloc.mappedBytes() == null ? 0 : malloc.mappedBytes();
  }

  private static boolean isNotable(long partBytes, long wholeBytes) {
    return partBytes > NOTABLE_BYTES && percent(partBytes, wholeBytes) >= NOTABLE_PERCENT;
  }

  private static String shareOf(long partBytes, long wholeBytes) {
    return formatBytes(partBytes) + " (" + percent(partBytes, wholeBytes) + "%)";
  }

  static long percent(long part, long whole) {
    return Math.round(100.0 * (double) part / (double) Math.max(1, whole));
  }
}
