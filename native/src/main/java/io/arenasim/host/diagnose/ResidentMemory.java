package io.arenasim.host.diagnose;

import io.arenasim.host.diagnose.HeapFinder.Use;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A real process's RSS, by what it is for. What the input does not tell is null.
 *
 * @param threadHeaps the mappings that are thread heaps, most resident first
 * @param stacks how many mappings look like a thread's stack
 * @param heapsAreCertain whether flags confirmed the thread heaps, and not only their shape
 * @param libraries the names of the files that hold code
 */
public record ResidentMemory(
    Parts rss,
    List<HeapRegion> threadHeaps,
    int stacks,
    boolean heapsAreCertain,
    @Nullable Long hugePageBytes,
    @Nullable Long hugePageBytesInHeaps,
    @Nullable Long swapBytes,
    List<String> libraries) {

  /** Resident bytes. Blocks with a mapping of their own are among the other anonymous ones. */
  public record Parts(
      long mainHeapBytes,
      long threadHeapsBytes,
      long stacksBytes,
      long otherAnonymousBytes,
      long filesBytes) {

    public long inHeaps() {
      return mainHeapBytes + threadHeapsBytes;
    }

    public long total() {
      return inHeaps() + stacksBytes + otherAnonymousBytes + filesBytes;
    }
  }

  /** The writable part of one heap, or of several that the kernel shows as one mapping. */
  public record HeapRegion(String address, int heaps, long writableBytes, long rssBytes) {}

  static ResidentMemory of(List<MemoryRegion> regions) {
    HeapFinder finder = new HeapFinder(regions);
    Map<Use, List<MemoryRegion>> byUse = new EnumMap<>(Use.class);
    for (int at = 0; at < regions.size(); at++) {
      byUse.computeIfAbsent(finder.useOf(at), use -> new ArrayList<>()).add(regions.get(at));
    }
    Function<Use, List<MemoryRegion>> all = use -> byUse.getOrDefault(use, List.of());
    Function<Use, Long> rss =
        use -> all.apply(use).stream().mapToLong(MemoryRegion::rssBytes).sum();
    List<MemoryRegion> heaps = new ArrayList<>(all.apply(Use.MAIN_HEAP));
    heaps.addAll(all.apply(Use.THREAD_HEAP));
    Long hugeBytes = sumIfKnown(regions, MemoryRegion::hugeBytes);
    return new ResidentMemory(
        new Parts(
            rss.apply(Use.MAIN_HEAP),
            rss.apply(Use.THREAD_HEAP),
            rss.apply(Use.STACK),
            rss.apply(Use.OTHER_ANONYMOUS),
            rss.apply(Use.FILE)),
        joined(all.apply(Use.THREAD_HEAP)),
        all.apply(Use.STACK).size(),
        finder.knowsFlags(),
        hugeBytes,
        heaps.isEmpty() && hugeBytes != null
            ? Long.valueOf(0)
            : sumIfKnown(heaps, MemoryRegion::hugeBytes),
        sumIfKnown(regions, MemoryRegion::swapBytes),
        all.apply(Use.FILE).stream()
            .filter(region -> region.access().contains("x"))
            .map(MemoryRegion::fileName)
            .distinct()
            .toList());
  }

  public int threadHeapCount() {
    return threadHeaps.stream().mapToInt(HeapRegion::heaps).sum();
  }

  /** The first group of the first library whose name starts with this pattern. */
  public Optional<String> library(String pattern) {
    Pattern name = Pattern.compile(pattern);
    return libraries.stream()
        .map(name::matcher)
        .filter(Matcher::lookingAt)
        .map(match -> match.group(1))
        .findFirst();
  }

  /** {@code madvise} can split one heap into several mappings. */
  private static List<HeapRegion> joined(List<MemoryRegion> pieces) {
    List<HeapRegion> heaps = new ArrayList<>();
    for (int at = 0; at < pieces.size(); ) {
      long start = pieces.get(at).start();
      long end;
      long rssBytes = 0;
      do {
        end = pieces.get(at).end();
        rssBytes += pieces.get(at++).rssBytes();
      } while (at < pieces.size() && pieces.get(at).start() % HeapFinder.HEAP_BYTES != 0);
      int count = (int) ((end - start - 1) / HeapFinder.HEAP_BYTES + 1);
      heaps.add(new HeapRegion("0x" + Long.toHexString(start), count, end - start, rssBytes));
    }
    heaps.sort(Comparator.comparingLong(heap -> -heap.rssBytes()));
    return heaps;
  }

  private static @Nullable Long sumIfKnown(
      List<MemoryRegion> regions, Function<MemoryRegion, @Nullable Long> figure) {
    Long sum = null;
    for (MemoryRegion region : regions) {
      Long bytes = figure.apply(region);
      if (bytes != null) {
        sum = Math.min(bytes, region.bytes()) + (sum == null ? 0 : sum);
      }
    }
    return sum;
  }
}
