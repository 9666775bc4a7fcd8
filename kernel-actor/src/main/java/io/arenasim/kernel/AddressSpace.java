package io.arenasim.kernel;

import io.arenasim.machine.Platform;

/** One process's address space, with the system calls that change it. */
final class AddressSpace {
  private final Mappings mappings = new Mappings();
  private final Contents contents = new Contents();
  private final Residency residency;
  private final Platform platform;
  private final AddressLayout layout;
  private final Limits limits;
  private final long memoryBytes;
  private final long breakStart;
  private long programBreak;

  AddressSpace(Platform platform, Limits limits, long memoryBytes, long breakOffsetBytes) {
    this.platform = platform;
    this.limits = limits;
    this.memoryBytes = memoryBytes;
    residency = new Residency(platform);
    layout = AddressLayout.of(platform);
    breakStart = layout.breakBase() + breakOffsetBytes;
    programBreak = breakStart;
  }

  AddressLayout layout() {
    return layout;
  }

  Mappings mappings() {
    return mappings;
  }

  Residency residency() {
    return residency;
  }

  Contents contents() {
    return contents;
  }

  /** How many bytes from a range's start may be read, or written, before one may not. */
  long accessibleBytes(long address, long bytes, boolean writes) {
    long allowedBytes = 0;
    while (Long.compareUnsigned(allowedBytes, bytes) < 0) {
      Mapping mapping = mappings.at(address + allowedBytes);
      if (mapping == null || !mapping.allows(writes)) {
        return allowedBytes;
      }
      allowedBytes = mapping.end() - address;
    }
    return bytes;
  }

  long programBreak() {
    return programBreak;
  }

  long brk(long address) {
    if (address < breakStart
        || address > layout.end()
        || address - breakStart > limits.dataBytes()) {
      return programBreak;
    }
    long oldEnd =
        programBreak == breakStart
            ? platform.roundDownToPage(breakStart)
            : platform.roundUpToPage(programBreak);
    long newEnd =
        address == breakStart
            ? platform.roundDownToPage(breakStart)
            : platform.roundUpToPage(address);
    if (newEnd < oldEnd) {
      unmap(newEnd, oldEnd);
    } else if (newEnd > oldEnd) {
      Mapping growth = new Mapping(oldEnd, newEnd, Mapping.READ_WRITE, Mapping.Kind.BREAK);
      // Linux keeps a page free between the break and the next mapping.
      if (!mappings.isFree(oldEnd, newEnd + platform.pageBytes())
          || !mayAdd(growth, growth.bytes())) {
        return programBreak;
      }
      mappings.put(growth);
    }
    programBreak = address;
    return address;
  }

  long mmap(Trap.Mmap call) {
    if (call.bytes() == 0 || (call.isFixed() && !platform.isPageAligned(call.hint()))) {
      return Errno.EINVAL.result();
    }
    if (!layout.fits(call.isFixed() ? call.hint() : 0, call.bytes())) {
      return Errno.ENOMEM.result();
    }
    if (call.isFixed() && call.hint() < AddressLayout.MMAP_FLOOR) {
      return Errno.EPERM.result();
    }
    long bytes = platform.roundUpToPage(call.bytes());
    long start = call.isFixed() ? call.hint() : place(platform.roundDownToPage(call.hint()), bytes);
    Mapping mapping = new Mapping(start, start + bytes, call.protection(), call.kind());
    if (start == 0 || !mayAdd(mapping, bytes - mappedBytes(start, mapping.end()))) {
      return Errno.ENOMEM.result();
    }
    discard(start, mapping.end());
    mappings.put(mapping);
    return start;
  }

  long munmap(long address, long bytes) {
    if (bytes == 0 || !platform.isPageAligned(address) || !layout.fits(address, bytes)) {
      return Errno.EINVAL.result();
    }
    unmap(address, address + platform.roundUpToPage(bytes));
    return 0;
  }

  long mremap(long address, long oldBytes, long newBytes) {
    if (!platform.isPageAligned(address)
        || newBytes == 0
        || !layout.fits(0, newBytes)
        || !layout.fits(0, oldBytes)) {
      return Errno.EINVAL.result();
    }
    Mapping old = mappings.at(address);
    long oldEnd = address + platform.roundUpToPage(oldBytes);
    long newEnd = address + platform.roundUpToPage(newBytes);
    if (old == null || oldEnd > old.end()) {
      return Errno.EFAULT.result();
    }
    if (newEnd <= oldEnd) {
      unmap(newEnd, oldEnd);
      return address;
    }
    if (!mayAdd(old, newEnd - oldEnd)) {
      return Errno.ENOMEM.result();
    }
    if (newEnd <= layout.end() && mappings.isFree(oldEnd, newEnd)) {
      mappings.put(old.between(oldEnd, newEnd));
      return address;
    }
    return move(old.between(address, oldEnd), newEnd - address);
  }

  /** It changes the mappings up to the first hole, even though it then fails. */
  long mprotect(long address, long bytes, int protection) {
    long invalid = checkMapped(address, bytes);
    if (bytes == 0 || !platform.isPageAligned(address) || !layout.fits(address, bytes)) {
      return invalid;
    }
    long reached = address;
    for (Mapping part : mappings.within(address, address + platform.roundUpToPage(bytes))) {
      if (part.start() != reached) {
        break;
      }
      reached = part.end();
      Mapping changed = part.withProtection(protection);
      if (changed.isData() && !part.isData() && !mayAddData(part.bytes())) {
        return Errno.ENOMEM.result();
      }
      mappings.put(changed);
    }
    return invalid;
  }

  long madvise(long address, long bytes) {
    long invalid = checkMapped(address, bytes);
    if (invalid == 0) {
      discard(address, address + platform.roundUpToPage(bytes));
    }
    return invalid;
  }

  long adviseHugePages(long address, long bytes) {
    long invalid = checkMapped(address, bytes);
    if (invalid == 0) {
      mappings
          .within(address, address + platform.roundUpToPage(bytes))
          .forEach(part -> mappings.put(part.wantingHugePages()));
    }
    return invalid;
  }

  private long checkMapped(long address, long bytes) {
    if (!platform.isPageAligned(address)) {
      return Errno.EINVAL.result();
    }
    long rounded = platform.roundUpToPage(bytes);
    boolean isMapped =
        layout.fits(address, bytes) && mappedBytes(address, address + rounded) == rounded;
    return isMapped ? 0 : Errno.ENOMEM.result();
  }

  private long move(Mapping old, long newBytes) {
    long start = place(0, newBytes);
    if (start == 0) {
      return Errno.ENOMEM.result();
    }
    long shift = start - old.start();
    mappings.put(old.between(start, start + newBytes));
    residency.copy(old.start(), old.end(), shift);
    contents.copy(old.start(), old.end(), shift);
    unmap(old.start(), old.end());
    return start;
  }

  private long place(long hint, long bytes) {
    boolean hintServes =
        hint >= AddressLayout.MMAP_FLOOR
            && layout.fits(hint, bytes)
            && mappings.isFree(hint, hint + bytes);
    if (hintServes) {
      return hint;
    }
    // A mapping of whole huge pages starts on one. That matters only where the process can get any.
    boolean isHuge = platform.grantsHugePages() && bytes % platform.hugePageBytes() == 0;
    long slackBytes = isHuge ? platform.hugePageBytes() : 0;
    long start =
        mappings.highestGap(bytes + slackBytes, AddressLayout.MMAP_FLOOR, layout.mmapCeiling());
    return isHuge && start != 0 ? (start + slackBytes) & -slackBytes : start;
  }

  private void unmap(long start, long end) {
    if (start < end) {
      mappings.remove(start, end);
      discard(start, end);
    }
  }

  private void discard(long start, long end) {
    residency.remove(start, end);
    contents.fill(start, end, 0);
  }

  private long mappedBytes(long start, long end) {
    long bytes = 0;
    for (Mapping part : mappings.within(start, end)) {
      bytes += part.bytes();
    }
    return bytes;
  }

  private boolean mayAdd(Mapping like, long bytes) {
    return mappings.totalBytes() + bytes <= limits.addressSpaceBytes()
        && (like.kind() != Mapping.Kind.SHARED_ANONYMOUS || bytes <= memoryBytes)
        && (!like.isData() || mayAddData(bytes));
  }

  /** Linux overcommits, but refuses a single request that the whole machine could not hold. */
  private boolean mayAddData(long bytes) {
    return bytes <= memoryBytes && mappings.dataBytes() + bytes <= limits.dataBytes();
  }
}
