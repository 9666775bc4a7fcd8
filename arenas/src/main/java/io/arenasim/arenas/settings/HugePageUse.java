package io.arenasim.arenas.settings;

import io.arenasim.kernel.SystemCalls;
import io.arenasim.kernel.Trap;
import io.arenasim.machine.Architecture;
import io.arenasim.machine.HugePageMode;
import io.arenasim.machine.Platform;

/**
 * What malloc does about transparent huge pages: glibc's {@code do_set_hugetlb}.
 *
 * @param stepBytes the unit in which the break moves, or zero for pages
 * @param advises whether it asks for huge pages, for any new memory of at least a step
 */
public record HugePageUse(long stepBytes, boolean advises) {
  static final HugePageUse NONE = new HugePageUse(0, false);

  /** On aarch64 glibc takes this size for granted, and does not ask the kernel. */
  private static final long ASSUMED_STEP_BYTES = 2 << 20;

  static HugePageUse of(Glibc glibc, Platform platform, Tunables tunables) {
    if (platform.architecture() == Architecture.AARCH64
        && glibc.has(Trait.HUGE_STEPS_BY_DEFAULT_ON_AARCH64)) {
      boolean isOn = tunables.get(Tunable.HUGETLB, 1) != 0;
      return isOn || !glibc.has(Trait.HUGE_STEPS_CAN_BE_TURNED_OFF)
          ? new HugePageUse(ASSUMED_STEP_BYTES, isOn)
          : NONE;
    }
    HugePageMode mode = platform.hugePageMode();
    boolean acts =
        mode == HugePageMode.MADVISE
            || (mode == HugePageMode.ALWAYS && glibc.has(Trait.HUGE_STEPS_EVERYWHERE));
    return acts && tunables.get(Tunable.HUGETLB, 0) == 1
        ? new HugePageUse(platform.hugePageBytes(), mode == HugePageMode.MADVISE)
        : NONE;
  }

  /** glibc's {@code madvise_thp}. */
  public void advise(SystemCalls system, Platform platform, long start, long bytes) {
    if (advises && bytes >= stepBytes) {
      long page = platform.roundDownToPage(start);
      system.enter(new Trap.AdviseHugePages(page, start + bytes - page));
    }
  }
}
