package io.arenasim.experiments.calibrate;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Fits one cost to runs that are largely chance. The best of several trials would only be the
 * luckiest, so this goes by the straight line that each error follows over all of them.
 */
final class TrendFit {
  /** It tries the first value times this factor to each power in a range. */
  private static final double FACTOR = 1.35;

  private static final int LEAST_POWER = -2;
  private static final int MOST_POWER = 3;

  /** The weight that keeps the cost near its first value where the runs say little about it. */
  private static final double PULL = 0.1;

  private TrendFit() {}

  static Machine of(Machine first, Cost cost, CostFit.LogErrors errors) {
    List<double[]> trials =
        IntStream.rangeClosed(LEAST_POWER, MOST_POWER)
            .mapToObj(power -> errors.of(scaled(first, cost, power)))
            .toList();
    double misfitSlope = 0;
    double curvature = PULL * PULL;
    for (int figure = 0; figure < trials.get(0).length; figure++) {
      SimpleRegression line = new SimpleRegression();
      for (int power = LEAST_POWER; power <= MOST_POWER; power++) {
        line.addData(power, trials.get(power - LEAST_POWER)[figure]);
      }
      misfitSlope += line.getIntercept() * line.getSlope();
      curvature += line.getSlope() * line.getSlope();
    }
    double power = Math.max(LEAST_POWER, Math.min(MOST_POWER, -misfitSlope / curvature));
    return scaled(first, cost, power);
  }

  private static Machine scaled(Machine first, Cost cost, double power) {
    return first.with(cost, Math.round((double) first.get(cost) * Math.pow(FACTOR, power)));
  }
}
