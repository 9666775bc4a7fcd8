package io.arenasim.kernel.cores;

/** Where a thread is when it offers its core. Only the kernel can switch it out. */
public enum Mode {
  USER,
  SYSTEM_CALL,
  INTERRUPT
}
