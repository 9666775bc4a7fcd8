package io.arenasim.experiments.calibrate;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * Fits one cost to runs that are largely chance. The best of several trials would only be the
 * luckiest, so this goes by the straight line that each error follows over all of them.
 *
 * @param leastFactor the range that it tries, in multiples of the first value
 */
record TrendFit(Cost cost, double leastFactor, double mostFactor) {
  private static final int TRIALS = 6;

  /** What it counts as misfit to cross the range, so that only a clear trend moves a cost. */
  private static final double PULL = 0.8;

  Machine from(Machine first, CostFit.LogErrors errors) {
    double[] factors = IntStream.range(0, TRIALS).mapToDouble(this::factorOf).toArray();
    List<double[]> trials =
        Arrays.stream(factors).mapToObj(factor -> errors.of(first.scaled(cost, factor))).toList();
    double misfitSlope = 0;
    double curvature = Math.pow(PULL / (mostFactor - leastFactor), 2);
    for (int figure = 0; figure < trials.get(0).length; figure++) {
      SimpleRegression line = new SimpleRegression();
      for (int trial = 0; trial < TRIALS; trial++) {
        line.addData(factors[trial], trials.get(trial)[figure]);
      }
      misfitSlope += line.predict(1) * line.getSlope();
      curvature += line.getSlope() * line.getSlope();
    }
    double best = 1 - misfitSlope / curvature;
    return first.scaled(cost, Math.max(leastFactor, Math.min(mostFactor, best)));
  }

  private double factorOf(int trial) {
    return leastFactor * Math.pow(mostFactor / leastFactor, trial / (TRIALS - 1.0));
  }
}
