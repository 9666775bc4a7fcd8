package io.arenasim.kernel;

import java.util.Arrays;

/** The errors that system calls return, negated, as Linux does. */
public enum Errno {
  EPERM(1),
  ENOMEM(12),
  EFAULT(14),
  EINVAL(22);

  private static final int LARGEST = 4095;

  private final int number;

  Errno(int number) {
    this.number = number;
  }

  public static boolean isError(long result) {
    return result < 0 && result >= -LARGEST;
  }

  /** The error that a failed call's result stands for. */
  public static Errno of(long result) {
    return Arrays.stream(values()).filter(e -> e.result() == result).findFirst().orElseThrow();
  }

  public long result() {
    return -number;
  }
}
