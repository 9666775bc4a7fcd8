package io.arenasim.arenas.settings;

import io.arenasim.arenas.Sizes;
import io.arenasim.kernel.AddressLayout;
import io.arenasim.kernel.Kernel;
import io.arenasim.kernel.Limits;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Machine;
import io.arenasim.machine.Platform;

/**
 * Everything about a simulated process but its workload.
 *
 * @param cores how many threads run at once
 * @param hostCores the count from which glibc takes its arena limit
 * @param tunables only those that this glibc acts on are kept
 * @param ownMallopt values that replace those in the program's own calls of mallopt
 * @param breakOffsetBytes how far past a 64 MiB boundary the program break starts
 * @param diagnosesMisuse whether a bad free gets glibc's diagnosis rather than an input error
 */
public record Setup(
    Machine machine,
    Platform platform,
    int cores,
    int hostCores,
    Glibc glibc,
    AllocatorKind allocator,
    ArenaPolicy policy,
    Tunables tunables,
    Tunables ownMallopt,
    Limits limits,
    long breakOffsetBytes,
    boolean diagnosesMisuse) {

  public Setup {
    tunables = tunables.actedOnBy(glibc, platform);
  }

  /** glibc as it comes, on the shipped machine with this many cores. */
  public static Setup of(Glibc glibc, int cores, Tunables tunables) {
    return of(glibc, Platform.X86_64, cores, tunables);
  }

  public static Setup of(Glibc glibc, Platform platform, int cores, Tunables tunables) {
    return new Setup(
        Machine.shipped(),
        platform,
        cores,
        cores,
        glibc,
        AllocatorKind.PTMALLOC2,
        ArenaPolicy.PER_THREAD,
        tunables,
        Tunables.DEFAULTS,
        Limits.UNLIMITED,
        0,
        false);
  }

  public Setup on(Platform other) {
    return new Setup(
        machine,
        other,
        cores,
        hostCores,
        glibc,
        allocator,
        policy,
        tunables,
        ownMallopt,
        limits,
        breakOffsetBytes,
        diagnosesMisuse);
  }

  /** An allocator that is not glibc's has the same sizes beside any version. */
  public Sizes sizes() {
    return new Sizes(platform, allocator.has(AllocatorKind.Feature.VERSIONS) ? glibc : Glibc.V2_36);
  }

  public long breakStart() {
    return AddressLayout.of(platform).breakBase() + breakOffsetBytes;
  }

  /** Whether the allocator has this trait; one that is not glibc's has none. */
  public boolean has(Trait trait) {
    return allocator.has(AllocatorKind.Feature.VERSIONS) && glibc.has(trait);
  }

  /** The arenas that a process may have before glibc counts the cores, unless tuned. */
  public long defaultArenaTest() {
    return platform.wordBytes() == Long.BYTES ? 8 : 2;
  }

  /** The limit on arenas that glibc takes from the cores, unless tuned. */
  public long defaultArenaLimit() {
    return glibc.has(Trait.ONE_ARENA_PER_CORE)
        ? Math.max(defaultArenaTest(), hostCores)
        : defaultArenaTest() * hostCores;
  }

  /** Whether MALLOC_CHECK_ is in force. */
  public boolean guardsBlocks() {
    return allocator.has(AllocatorKind.Feature.TUNABLES) && tunables.get(Tunable.CHECK, 0) != 0;
  }

  public HugePageUse hugePageUse() {
    return allocator.has(AllocatorKind.Feature.TUNABLES)
        ? HugePageUse.of(glibc, platform, tunables)
        : HugePageUse.NONE;
  }

  /** Whether any huge page can become resident. */
  public boolean getsHugePages() {
    HugePageMode mode = platform.hugePageMode();
    return platform.grantsHugePages()
        && (mode == HugePageMode.ALWAYS
            || (mode == HugePageMode.MADVISE && hugePageUse().advises()));
  }

  /** The kernel of a process that has just started. */
  public Kernel newKernel() {
    return new Kernel(
        machine,
        getsHugePages() ? platform : platform.withoutHugePages(),
        limits,
        breakOffsetBytes);
  }
}
