package io.arenasim.kernel;

import io.arenasim.machine.Platform;

/**
 * Where things lie in a process's address space, with no randomisation.
 *
 * @param breakBase the boundary of a heap's span at which, or after which, the program break starts
 * @param mmapCeiling mappings are placed downwards from here
 * @param libraryData from here to the end stands for libc's own variables, which no mapping holds
 */
public record AddressLayout(long breakBase, long mmapCeiling, long libraryData, long end) {
  /** Nothing may be mapped below this, so that a null pointer faults. */
  static final long MMAP_FLOOR = 0x1_0000;

  private static final long LIBRARY_DATA_BYTES = 128 << 20;
  private static final long LIBRARY_CODE_BYTES = 4 << 20;

  public static AddressLayout of(Platform platform) {
    long spaceBytes = 1L << platform.architecture().addressBits();
    // A 32-bit kernel keeps the top quarter for itself.
    boolean isNarrow = platform.wordBytes() == Integer.BYTES;
    long top = isNarrow ? spaceBytes / 4 * 3 : spaceBytes;
    long libraryData = top - LIBRARY_DATA_BYTES;
    return new AddressLayout(
        isNarrow ? 0x0810_0000L : 0x5555_5800_0000L,
        libraryData - LIBRARY_CODE_BYTES,
        libraryData,
        top - platform.pageBytes());
  }

  /** Whether a range lies within the address space. */
  public boolean fits(long address, long bytes) {
    return address >= 0 && bytes >= 0 && bytes <= end - address;
  }

  boolean isLibraryData(long address) {
    return Long.compareUnsigned(address - libraryData, LIBRARY_DATA_BYTES) < 0;
  }
}
