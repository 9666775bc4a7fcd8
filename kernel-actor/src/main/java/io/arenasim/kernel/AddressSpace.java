package io.arenasim.kernel;

/** One process's 47-bit address space, with the system calls that change it. */
public final class AddressSpace {
  /** The 64 MiB boundary at which, or after which, the program break starts. */
  public static final long BREAK_BASE = 0x5555_5800_0000L;

  /** Stands for libc's own variables, which lie in no simulated mapping. */
  public static final long LIBRARY_DATA = 0x7fff_f800_0000L;

  private static final long LIBRARY_DATA_BYTES = 1L << 28;
  private static final long END = (1L << 47) - Pages.BYTES;
  private static final long MMAP_CEILING = 0x7fff_f7c0_0000L;
  private static final long MMAP_FLOOR = 0x1_0000;

  private final Mappings mappings = new Mappings();
  private final PageSet resident = new PageSet();
  private final Contents contents = new Contents();
  private final Limits limits;
  private final long memoryBytes;
  private final long breakStart;
  private long programBreak;

  AddressSpace(Limits limits, long memoryBytes, long breakOffsetBytes) {
    this.limits = limits;
    this.memoryBytes = memoryBytes;
    this.breakStart = BREAK_BASE + breakOffsetBytes;
    this.programBreak = breakStart;
  }

  Mappings mappings() {
    return mappings;
  }

  PageSet resident() {
    return resident;
  }

  Contents contents() {
    return contents;
  }

  static boolean isLibraryData(long address) {
    return Long.compareUnsigned(address - LIBRARY_DATA, LIBRARY_DATA_BYTES) < 0;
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
    if (address < breakStart || address > END || address - breakStart > limits.dataBytes()) {
      return programBreak;
    }
    long oldEnd =
        programBreak == breakStart ? Pages.roundDown(breakStart) : Pages.roundUp(programBreak);
    long newEnd = address == breakStart ? Pages.roundDown(breakStart) : Pages.roundUp(address);
    if (newEnd < oldEnd) {
      unmap(newEnd, oldEnd);
    } else if (newEnd > oldEnd) {
      Mapping growth = new Mapping(oldEnd, newEnd, Mapping.READ_WRITE, Mapping.Kind.BREAK);
      // Linux keeps a page free between the break and the next mapping.
      if (!mappings.isFree(oldEnd, newEnd + Pages.BYTES) || !mayAdd(growth, growth.bytes())) {
        return programBreak;
      }
      mappings.put(growth);
    }
    programBreak = address;
    return address;
  }

  long mmap(Trap.Mmap call) {
    if (call.bytes() == 0 || (call.isFixed() && !Pages.isAligned(call.hint()))) {
      return Errno.EINVAL.result();
    }
    if (!fits(call.isFixed() ? call.hint() : 0, call.bytes())) {
      return Errno.ENOMEM.result();
    }
    if (call.isFixed() && call.hint() < MMAP_FLOOR) {
      return Errno.EPERM.result();
    }
    long bytes = Pages.roundUp(call.bytes());
    long start = call.isFixed() ? call.hint() : place(Pages.roundDown(call.hint()), bytes);
    Mapping mapping = new Mapping(start, start + bytes, call.protection(), call.kind());
    if (start == 0 || !mayAdd(mapping, bytes - mappedBytes(start, mapping.end()))) {
      return Errno.ENOMEM.result();
    }
    discard(start, mapping.end());
    mappings.put(mapping);
    return start;
  }

  long munmap(long address, long bytes) {
    if (bytes == 0 || !Pages.isAligned(address) || !fits(address, bytes)) {
      return Errno.EINVAL.result();
    }
    unmap(address, address + Pages.roundUp(bytes));
    return 0;
  }

  long mremap(long address, long oldBytes, long newBytes) {
    if (!Pages.isAligned(address) || newBytes == 0 || !fits(0, newBytes) || !fits(0, oldBytes)) {
      return Errno.EINVAL.result();
    }
    Mapping old = mappings.at(address);
    long oldEnd = address + Pages.roundUp(oldBytes);
    long newEnd = address + Pages.roundUp(newBytes);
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
    if (newEnd <= END && mappings.isFree(oldEnd, newEnd)) {
      mappings.put(old.between(oldEnd, newEnd));
      return address;
    }
    return move(old.between(address, oldEnd), newEnd - address);
  }

  /** It changes the mappings up to the first hole, even though it then fails. */
  long mprotect(long address, long bytes, int protection) {
    long invalid = checkMapped(address, bytes);
    if (bytes == 0 || !Pages.isAligned(address) || !fits(address, bytes)) {
      return invalid;
    }
    long reached = address;
    for (Mapping part : mappings.within(address, address + Pages.roundUp(bytes))) {
      if (part.start() != reached) {
        break;
      }
      reached = part.end();
      Mapping changed = new Mapping(part.start(), part.end(), protection, part.kind());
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
      discard(address, address + Pages.roundUp(bytes));
    }
    return invalid;
  }

  private long checkMapped(long address, long bytes) {
    if (!Pages.isAligned(address)) {
      return Errno.EINVAL.result();
    }
    long rounded = Pages.roundUp(bytes);
    boolean isMapped = fits(address, bytes) && mappedBytes(address, address + rounded) == rounded;
    return isMapped ? 0 : Errno.ENOMEM.result();
  }

  private long move(Mapping old, long newBytes) {
    long start = place(0, newBytes);
    if (start == 0) {
      return Errno.ENOMEM.result();
    }
    long shift = start - old.start();
    mappings.put(old.between(start, start + newBytes));
    resident.forEachRun(
        old.start(), old.end(), (from, to) -> resident.add(from + shift, to + shift));
    contents.copy(old.start(), old.end(), shift);
    unmap(old.start(), old.end());
    return start;
  }

  private long place(long hint, long bytes) {
    boolean hintServes =
        hint >= MMAP_FLOOR && fits(hint, bytes) && mappings.isFree(hint, hint + bytes);
    return hintServes ? hint : mappings.highestGap(bytes, MMAP_FLOOR, MMAP_CEILING);
  }

  private void unmap(long start, long end) {
    if (start < end) {
      mappings.remove(start, end);
      discard(start, end);
    }
  }

  private void discard(long start, long end) {
    resident.remove(start, end);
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

  /** Whether a range lies within the 47 bits. */
  public static boolean fits(long address, long bytes) {
    return address >= 0 && bytes >= 0 && bytes <= END - address;
  }
}
