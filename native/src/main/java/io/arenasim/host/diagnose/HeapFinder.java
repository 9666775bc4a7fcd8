package io.arenasim.host.diagnose;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.Glibc;
import io.arenasim.machine.Platform;
import java.util.Arrays;
import java.util.List;

/** Tells what each mapping of a real process is for, from its shape and its neighbours. */
final class HeapFinder {
  static final long HEAP_BYTES = new Sizes(Platform.X86_64, Glibc.NEWEST).heapSpanBytes();

  /** The kernel starts the break at a random place up to this far beyond the program. */
  private static final long BREAK_RANGE_BYTES = (1L << 30) + (1 << 20);

  private static final long SMALLEST_STACK_BYTES = 64 << 10;

  /** What a mapping is for. */
  enum Use {
    MAIN_HEAP,
    THREAD_HEAP,
    STACK,
    OTHER_ANONYMOUS,
    FILE
  }

  private final List<MemoryRegion> regions;
  private final Use[] uses;
  private final boolean knowsFlags;
  private final long lowestHeap;

  /** The regions are in address order. */
  HeapFinder(List<MemoryRegion> regions) {
    this.regions = regions;
    uses = new Use[regions.size()];
    knowsFlags = regions.stream().anyMatch(region -> Boolean.TRUE.equals(region.isUnreserved()));
    // The kernel puts heaps near the libraries. Java and Go put their own far below.
    lowestHeap =
        regions.stream()
            .filter(region -> region.fileName().matches("libc[-.].*so.*"))
            .mapToLong(region -> region.start() / 2)
            .findFirst()
            .orElse(0);
    Arrays.setAll(uses, this::plainUse);
    for (int at = 0; at < regions.size(); at++) {
      markThreadHeaps(at);
    }
    if (!Arrays.asList(uses).contains(Use.MAIN_HEAP)
        && regions.stream().noneMatch(region -> region.name().equals("[vdso]"))) {
      markUnnamedMainHeap();
    }
  }

  Use useOf(int at) {
    return uses[at];
  }

  /** If not, thread heaps were told by their shape alone. */
  boolean knowsFlags() {
    return knowsFlags;
  }

  private Use plainUse(int at) {
    MemoryRegion region = regions.get(at);
    if (region.name().equals("[heap]")) {
      return Use.MAIN_HEAP;
    }
    if (region.name().startsWith("[stack") || isGuardedStack(at)) {
      return Use.STACK;
    }
    // pmap -x does not name the kernel's own code.
    return region.isAnonymous() && !region.access().startsWith("r-x")
        ? Use.OTHER_ANONYMOUS
        : Use.FILE;
  }

  private boolean isGuardedStack(int at) {
    if (at == 0 || !regions.get(at).isAnonymousData() || !follows(at)) {
      return false;
    }
    MemoryRegion guard = regions.get(at - 1);
    long bytes = regions.get(at).bytes();
    // The end of a heap that is nearly full looks like a guard, too.
    return guard.isAnonymousGap()
        && guard.bytes() < SMALLEST_STACK_BYTES
        && guard.end() % HEAP_BYTES != 0
        && bytes + guard.bytes() >= SMALLEST_STACK_BYTES;
  }

  /**
   * A thread heap is 64 MiB at a multiple of 64 MiB: a writable part, and the rest inaccessible.
   * The kernel shows full heaps and the one after them as a single mapping.
   */
  private void markThreadHeaps(int first) {
    MemoryRegion head = regions.get(first);
    if (!mayBeHeap(first) || head.start() % HEAP_BYTES != 0 || head.start() < lowestHeap) {
      return;
    }
    int next = first + 1;
    while (!endsHeap(next - 1) && next < regions.size() && follows(next) && mayBeHeap(next)) {
      next++;
    }
    if (endsHeap(next - 1) || isHeapTail(next)) {
      Arrays.fill(uses, first, next, Use.THREAD_HEAP);
    }
  }

  private boolean mayBeHeap(int at) {
    MemoryRegion region = regions.get(at);
    return region.isAnonymousData()
        && uses[at] != Use.THREAD_HEAP
        && (!knowsFlags || Boolean.TRUE.equals(region.isUnreserved()));
  }

  private boolean endsHeap(int at) {
    return regions.get(at).end() % HEAP_BYTES == 0;
  }

  private boolean isHeapTail(int at) {
    return at < regions.size()
        && follows(at)
        && regions.get(at).isAnonymousGap()
        && regions.get(at).end() / HEAP_BYTES > regions.get(at).start() / HEAP_BYTES;
  }

  /** {@code pmap -x} names no heap. It is the last data that lies close behind the program. */
  private void markUnnamedMainHeap() {
    int at = 0;
    while (at < uses.length
        && (regions.get(at).isAnonymous() || !regions.get(at).access().contains("x"))) {
      at++;
    }
    int program = at;
    while (at < uses.length && regions.get(at).name().equals(regions.get(program).name())) {
      at++;
    }
    if (at == uses.length || regions.get(program).fileName().contains(".so")) {
      return;
    }
    long limit = regions.get(at - 1).end() + BREAK_RANGE_BYTES;
    boolean isBss = follows(at) && isDataBelow(at + 1, limit);
    int heap = isBss ? at + 1 : at;
    while (isDataBelow(heap, limit)) {
      uses[heap++] = Use.MAIN_HEAP;
      limit = regions.get(heap - 1).end();
    }
  }

  private boolean isDataBelow(int at, long limit) {
    return at < uses.length
        && uses[at] == Use.OTHER_ANONYMOUS
        && regions.get(at).isAnonymousData()
        && regions.get(at).start() <= limit;
  }

  private boolean follows(int at) {
    return regions.get(at - 1).end() == regions.get(at).start();
  }
}
