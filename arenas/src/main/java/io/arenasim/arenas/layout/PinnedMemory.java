package io.arenasim.arenas.layout;

import io.arenasim.arenas.Allocator;
import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.globals.MallocParameters;
import io.arenasim.kernel.PageSet;
import it.unimi.dsi.fastutil.ints.Int2LongOpenHashMap;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Finds who keeps an arena's free memory resident. {@code free} gives memory back only from the top
 * down, so a free byte is pinned by every owner that has a block above it, and would go back if all
 * of those were elsewhere. Each of them is charged an equal share of it.
 *
 * <p>A <em>height</em> is a place in the arena's heaps when they are laid end to end, oldest first.
 */
public final class PinnedMemory {
  /** The owner of the chunks that are freed but not merged. */
  public static final int CACHES = 0;

  /** Less than a page cannot go back. */
  private static final long LEAST_BYTES = 4096;

  /** A block of {@code owner} ends at this address. Only each owner's highest one matters. */
  public record Mark(int owner, long end) {}

  /**
   * @param aloneBytes what would go back if this owner's blocks moved and nobody else's
   */
  public record Share(int owner, long pinnedBytes, long aloneBytes) {}

  private final Allocator allocator;
  private final PageSet resident;
  private final MallocParameters parameters;
  private final List<HeapLayout.Heap> heaps;
  private final TreeMap<Long, Long> heightOfStart = new TreeMap<>();
  private final long[] heapEnds;

  /** Of the main arena's regions only the newest can shrink; other arenas drop whole heaps. */
  public PinnedMemory(
      Allocator allocator, PageSet resident, MallocParameters parameters, boolean isMain) {
    this.allocator = allocator;
    this.resident = resident;
    this.parameters = parameters;
    List<HeapLayout.Heap> all = allocator.heaps();
    heaps = isMain && !all.isEmpty() ? all.subList(all.size() - 1, all.size()) : all;
    heapEnds = new long[heaps.size()];
    all.forEach(heap -> heightOfStart.put(heap.start(), Long.MIN_VALUE));
    long height = 0;
    for (int at = 0; at < heapEnds.length; at++) {
      heightOfStart.put(heaps.get(at).start(), height);
      height += heaps.get(at).bytes();
      heapEnds[at] = height;
    }
  }

  /** The owners that pin anything, highest first. */
  public Share[] sharesOf(Mark[] marks) {
    if (heaps.isEmpty() || !allocator.shrinksOnFree()) {
      return new Share[0];
    }
    Int2LongOpenHashMap highest = new Int2LongOpenHashMap();
    for (Mark mark : marks) {
      highest.mergeLong(mark.owner(), heightOf(mark.end() - 1) + 1, Math::max);
    }
    allocator.forEachUnmerged(
        (start, bytes) -> highest.mergeLong(CACHES, heightOf(start) + bytes, Math::max));
    Mark[] ranked =
        highest.int2LongEntrySet().stream()
            .filter(entry -> entry.getLongValue() > 0)
            .map(entry -> new Mark(entry.getIntKey(), entry.getLongValue()))
            .sorted(Comparator.comparingLong(mark -> -mark.end()))
            .toArray(Mark[]::new);
    // With the first n owners gone, what lies above cuts[n] goes back.
    long[] cuts = new long[ranked.length + 1];
    Arrays.setAll(cuts, gone -> cutAbove(gone < ranked.length ? ranked[gone].end() : 0));
    // An empty newest heap that is still there is kept for want of room in the one before it.
    cuts[0] = Math.max(cuts[0], cutAbove(heightOf(heaps.get(heaps.size() - 1).start()) + 1));
    return share(ranked, freeBytesBetween(cuts));
  }

  /** Band {@code n} goes back when the first {@code n} owners are gone, and not before. */
  private static Share[] share(Mark[] owners, long[] bands) {
    Share[] shares = new Share[owners.length];
    long belowBytes = 0;
    long pinnedBytes = 0;
    for (int sharers = owners.length; sharers > 0; sharers--) {
      belowBytes += bands[sharers];
      pinnedBytes += belowBytes < LEAST_BYTES ? 0 : bands[sharers] / sharers;
      shares[sharers - 1] =
          new Share(owners[sharers - 1].owner(), pinnedBytes, sharers == 1 ? bands[1] : 0);
    }
    return Arrays.stream(shares).filter(share -> share.pinnedBytes() > 0).toArray(Share[]::new);
  }

  /** Newer heaps go whole. The top then keeps its pad, or all of itself if it is small. */
  private long cutAbove(long topStart) {
    int found = Arrays.binarySearch(heapEnds, topStart);
    long heapEnd = heapEnds[Math.min(found >= 0 ? found : -found - 1, heapEnds.length - 1)];
    long topBytes = Math.max(0, heapEnd - topStart);
    boolean isTrimmed =
        !Sizes.isBelow(topBytes, parameters.trimThresholdBytes())
            && Sizes.isBelow(parameters.topPadBytes(), topBytes);
    return isTrimmed ? topStart + parameters.topPadBytes() : heapEnd;
  }

  /** The resident free bytes above each cut, and below the one before it. Cuts never rise. */
  private long[] freeBytesBetween(long[] cuts) {
    long[] bands = new long[cuts.length];
    allocator.forEachFree(
        (start, bytes) -> {
          long bottom = heightOf(start);
          long top = bottom + bytes;
          for (int band = firstBelow(cuts, top); band < cuts.length && top > bottom; band++) {
            long from = Math.max(bottom, cuts[band]);
            bands[band] += resident.bytesWithin(start + (from - bottom), start + (top - bottom));
            top = from;
          }
        });
    return bands;
  }

  private static int firstBelow(long[] cuts, long height) {
    int low = 0;
    for (int high = cuts.length; low < high; ) {
      int middle = (low + high) >>> 1;
      if (cuts[middle] < height) {
        high = middle;
      } else {
        low = middle + 1;
      }
    }
    return low;
  }

  /** Negative in a region that cannot shrink. */
  private long heightOf(long address) {
    Map.Entry<Long, Long> heap = heightOfStart.floorEntry(address);
    return heap == null ? Long.MIN_VALUE : heap.getValue() + (address - heap.getKey());
  }
}
