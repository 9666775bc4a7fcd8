package io.arenasim.kernel;

import io.arenasim.engine.time.VirtualClock;
import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import io.arenasim.machine.Platform;
import org.jspecify.annotations.Nullable;

/** Demand paging: it makes touched pages resident, and kills for a touch that cannot be served. */
final class Paging {
  /** The most that one {@code read} or {@code write} transfers. */
  private static final long MAX_TRANSFER_BYTES = 0x7fff_f000L;

  /**
   * How much faster a huge page is faulted in than the small pages that it stands for; measured.
   */
  private static final long HUGE_FAULT_SPEEDUP = 4;

  private final AddressSpace space;
  private final Residency residency;
  private final Footprint footprint;
  private final Platform platform;
  private final @Nullable HugePages hugePages;
  private final VirtualClock clock;
  private final Runnable awaitLock;
  private final long faultNs;
  private final long hugeFaultNs;
  private final long limitPages;
  private final long machinePages;
  private @Nullable Death death;
  private long faults;

  Paging(
      AddressSpace space,
      Machine machine,
      Platform platform,
      Limits limits,
      VirtualClock clock,
      Runnable awaitLock) {
    this.space = space;
    this.platform = platform;
    this.clock = clock;
    this.awaitLock = awaitLock;
    faultNs = machine.ns(Cost.PAGE_FAULT);
    limitPages = limits.memoryBytes() / platform.pageBytes();
    machinePages = Math.min(limitPages, machine.memoryBytes() / platform.pageBytes());
    residency = space.residency();
    footprint = new Footprint(residency, platform);
    hugePages = platform.grantsHugePages() ? new HugePages(space, platform, machinePages) : null;
    hugeFaultNs = faultNs * (platform.hugePageBytes() / platform.pageBytes()) / HUGE_FAULT_SPEEDUP;
  }

  @Nullable Death death() {
    return death;
  }

  long faults() {
    return faults;
  }

  Footprint footprint() {
    return footprint;
  }

  /** Memory that is not simulated counts toward the limit too. */
  long setOutside(long bytes) {
    footprint.setOutside(bytes);
    boolean fits = residency.pages() + footprint.outsidePages() <= limitPages;
    return fits ? 0 : kill(Death.Cause.OOM, "");
  }

  /** Lets khugepaged do what it would have done by now. */
  void advanceTo(long nowNs) {
    if (hugePages != null && death == null) {
      hugePages.scanUntil(nowNs);
      footprint.notePeak();
    }
  }

  /**
   * Writes to a range without saying what; returns how many pages were written for the first time.
   */
  long touch(long address, long bytes) {
    long allowedBytes = space.accessibleBytes(address, bytes, true);
    long taken = fault(address, address + allowedBytes, limitPages);
    require(allowedBytes == bytes, address + allowedBytes, true);
    return taken;
  }

  /** The program's own access: it goes as far as it may, and is killed there. */
  long access(long address, long bytes, boolean writes, int value) {
    long allowedBytes = reach(address, bytes, writes, value);
    require(allowedBytes == bytes, address + allowedBytes, writes);
    return 0;
  }

  /** The kernel's access to a buffer: it stops short, or fails, where the program would die. */
  long transfer(long address, long bytes, boolean writes) {
    if (!space.layout().fits(address, bytes)) {
      return Errno.EFAULT.result();
    }
    long movedBytes = reach(address, Math.min(bytes, MAX_TRANSFER_BYTES), writes, 0);
    return movedBytes == 0 && bytes != 0 ? Errno.EFAULT.result() : movedBytes;
  }

  long peek(long address) {
    return mayUseWord(address, false) ? platform.toWord(space.contents().load(address)) : 0;
  }

  long poke(long address, long word) {
    if (mayUseWord(address, true)) {
      space.contents().store(address, word, platform.wordBytes());
    }
    return 0;
  }

  /** Only the first death counts. */
  long kill(Death.Cause cause, String detail) {
    if (death == null) {
      death = new Death(cause, detail, clock.nowNs());
    }
    return 0;
  }

  private boolean mayUseWord(long address, boolean writes) {
    boolean may =
        space.layout().isLibraryData(address)
            || space.accessibleBytes(address, platform.wordBytes(), writes) == platform.wordBytes();
    require(may, address, writes);
    return may;
  }

  private long reach(long address, long bytes, boolean writes, int value) {
    long end = address + space.accessibleBytes(address, bytes, writes);
    if (end == address) {
      return 0;
    }
    for (Mapping part : space.mappings().within(address, end)) {
      if (writes || !part.kind().isPrivateAnonymous()) {
        fault(part.start(), part.end(), machinePages);
      }
    }
    if (writes) {
      space.contents().fill(address, end, value);
    }
    return end - address;
  }

  private long fault(long start, long end, long allowedPages) {
    long mostPages = allowedPages - footprint.outsidePages();
    long filledPages = 0;
    if (hugePages != null && start < end) {
      charge(hugePages.faultIn(start, end), hugeFaultNs);
      filledPages =
          residency.useFilled(platform.roundDownToPage(start), platform.roundUpToPage(end));
    }
    long taken =
        residency.touched().addAtMost(start, end, Math.max(0, mostPages - residency.pages()));
    charge(taken + residency.unshare(start, end), faultNs);
    if (residency.pages() >= mostPages && residency.touched().missing(start, end) > 0) {
      kill(Death.Cause.OOM, "");
    }
    return filledPages + taken;
  }

  private void charge(long taken, long eachNs) {
    if (taken > 0) {
      awaitLock.run();
      clock.spend(taken * eachNs);
      faults += taken;
      footprint.notePeak();
    }
  }

  private void require(boolean isAllowed, long address, boolean writes) {
    if (!isAllowed) {
      String state = space.mappings().at(address) == null ? "unmapped" : "protected";
      kill(
          Death.Cause.SIGSEGV,
          "%s %s memory at 0x%x".formatted(writes ? "a write to" : "a read of", state, address));
    }
  }
}
