package io.arenasim.host.calibrate;

import java.util.Arrays;

/** How measurements are summed up and compared. */
public final class Statistics {
  private Statistics() {}

  /** The larger over the smaller, so that too much and too little count the same. */
  public static double factorBetween(double one, double other) {
    return Math.max(one / other, other / one);
  }

  /** The mean without the highest and the lowest quarter. */
  static double middleMean(double[] values) {
    int outliers = (values.length + 1) / 4;
    return Arrays.stream(values)
        .sorted()
        .skip(outliers)
        .limit(values.length - 2L * outliers)
        .average()
        .orElseThrow();
  }
}
