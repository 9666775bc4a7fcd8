package io.arenasim.arenas;

import io.arenasim.machine.Platform;

/** What is written to a new block before the call that asked for it is over. */
public enum Filling {
  /** All that was asked for. */
  WHOLE,
  /** Nothing: the program's writes come later. */
  NONE,
  /** Only what calloc must clear, which is what the kernel may not have zeroed. */
  ZEROS;

  /**
   * A block of up to a page lies on the pages of its own header and the next, so it is resident.
   */
  public boolean coversAll(long requestBytes, Platform platform) {
    return this == WHOLE || requestBytes <= platform.pageBytes();
  }
}
