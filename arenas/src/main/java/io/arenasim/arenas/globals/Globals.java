package io.arenasim.arenas.globals;

import io.arenasim.arenas.Sizes;
import io.arenasim.arenas.settings.MalloptParameter;
import io.arenasim.arenas.settings.Setup;
import io.arenasim.arenas.settings.Trait;
import io.arenasim.arenas.settings.Tunable;

/** The state that all arenas of a process share: glibc's {@code mp_}, with its mapped chunks. */
public final class Globals implements GlobalsPort {
  /** The mapped chunks now, and the most that there have been. */
  public record Mapped(long chunks, long bytes, long maxChunks, long maxBytes) {}

  private static final long DEFAULT_THRESHOLD_BYTES = 128 << 10;

  private static final long MAPPED_FLAG = 2;

  private final Setup setup;
  private final Sizes sizes;
  private long mmapThresholdBytes = DEFAULT_THRESHOLD_BYTES;
  private long trimThresholdBytes = DEFAULT_THRESHOLD_BYTES;
  private long topPadBytes = DEFAULT_THRESHOLD_BYTES;
  private long maxFastBytes;
  private long mmapMax = 65536;
  private long arenaTest;
  private long arenaMax;
  private boolean thresholdsMove = true;
  private Mapped mapped = new Mapped(0, 0, 0, 0);
  private long heapHint;

  public Globals(Setup setup) {
    this.setup = setup;
    sizes = setup.sizes();
    maxFastBytes = setup.glibc().has(Trait.FASTBINS) ? 16 * sizes.wordBytes() : 0;
    arenaTest = setup.defaultArenaTest();
    setup.tunables().values().forEach(this::set);
  }

  @Override
  public MallocParameters parameters() {
    return new MallocParameters(
        mmapThresholdBytes,
        trimThresholdBytes,
        topPadBytes,
        maxFastBytes,
        mapped.chunks() < mmapMax);
  }

  @Override
  public void countMapped(int chunks, long bytes) {
    long chunksNow = mapped.chunks() + chunks;
    long bytesNow = mapped.bytes() + bytes;
    mapped =
        new Mapped(
            chunksNow,
            bytesNow,
            Math.max(chunksNow, mapped.maxChunks()),
            Math.max(bytesNow, mapped.maxBytes()));
  }

  @Override
  public long swapHeapHint(long address) {
    long old = heapHint;
    heapHint = address;
    return old;
  }

  Mapped mapped() {
    return mapped;
  }

  ArenaList.Options optionsIn(ArenaList arenas) {
    return arenas.options(arenaMax, arenaTest);
  }

  /** A freed mapped chunk shows that such sizes come and go, so the heap should serve them. */
  boolean learnFromFreed(long chunkBytes) {
    // glibc compares the raw size field, flag and all.
    long field = chunkBytes | MAPPED_FLAG;
    if (!thresholdsMove || field <= mmapThresholdBytes || field > sizes.heapSpanBytes() / 2) {
      return false;
    }
    boolean rises = chunkBytes > mmapThresholdBytes;
    mmapThresholdBytes = chunkBytes;
    trimThresholdBytes = 2 * chunkBytes;
    return rises;
  }

  boolean mallopt(MalloptParameter parameter, int value) {
    if (parameter == MalloptParameter.M_MXFAST && !setup.glibc().has(Trait.FASTBINS)) {
      return true;
    }
    boolean hasRange =
        parameter == MalloptParameter.M_MXFAST || parameter == MalloptParameter.M_MMAP_THRESHOLD;
    if (hasRange
        && !parameter.tunable.accepts(
            setup.platform().toWord(value), setup.glibc(), setup.platform())) {
      return false;
    }
    boolean isArenaCount =
        parameter == MalloptParameter.M_ARENA_MAX || parameter == MalloptParameter.M_ARENA_TEST;
    if (value > 0 || !isArenaCount) {
      set(parameter.tunable, value);
    }
    return true;
  }

  private void set(Tunable tunable, long value) {
    switch (tunable) {
      case ARENA_MAX -> arenaMax = value;
      case ARENA_TEST -> arenaTest = value;
      case MXFAST -> maxFastBytes = (value + sizes.wordBytes()) & -sizes.alignment();
      case MMAP_MAX -> mmapMax = pinning(value);
      case MMAP_THRESHOLD -> mmapThresholdBytes = pinning(value);
      case TRIM_THRESHOLD -> trimThresholdBytes = pinning(value);
      case TOP_PAD -> topPadBytes = pinning(value);
      case TCACHE_COUNT, TCACHE_MAX, TCACHE_UNSORTED_LIMIT, HUGETLB, CHECK, PERTURB -> {
        // These never change, so each thread and arena reads them from the setup.
      }
    }
  }

  /** Choosing any of these settings stops the thresholds from moving. */
  private long pinning(long value) {
    thresholdsMove = false;
    return value;
  }
}
