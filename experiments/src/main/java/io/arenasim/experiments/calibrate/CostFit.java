package io.arenasim.experiments.calibrate;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds the values of some costs with the least squared misfit, by Gauss-Newton steps on their
 * logarithms. A simulation is slow and its result is rough, so the steps are few and slopes are
 * taken over wide spans, which rules out the library's own optimisers.
 */
final class CostFit {
  private static final int MAX_STEPS = 3;

  /** A step moves a cost by at most this many of its spans. */
  private static final double MAX_SPANS = 2;

  /** The weight that keeps a cost near its first value where the runs say little about it. */
  private static final double PULL = 0.12;

  /** The search ends when the slopes promise to leave more than this share of the misfit. */
  private static final double WORTHWHILE = 0.85;

  /**
   * A cost to fit.
   *
   * @param span a factor that changes the results by clearly more than their roughness
   */
  record Unknown(Cost cost, double span) {}

  private record Trial(Machine machine, RealVector misfit) {}

  private final Machine first;
  private final List<Unknown> unknowns;
  private final Function<Machine, double[]> logErrors;

  private CostFit(Machine first, List<Unknown> unknowns, Function<Machine, double[]> logErrors) {
    this.first = first;
    this.unknowns = unknowns;
    this.logErrors = logErrors;
  }

  /**
   * @param logErrors for each real figure, the logarithm of a profile's prediction over it
   */
  static Machine of(Machine first, List<Unknown> unknowns, Function<Machine, double[]> logErrors) {
    return new CostFit(first, unknowns, logErrors).search();
  }

  private Machine search() {
    Trial best = trial(first);
    for (int step = 0; step < MAX_STEPS; step++) {
      double before = best.misfit().getNorm();
      RealMatrix slopes = slopesAt(best);
      RealVector change =
          new QRDecomposition(slopes).getSolver().solve(best.misfit().mapMultiply(-1));
      double leastMisfit = best.misfit().add(slopes.operate(change)).getNorm();
      change.mapDivideToSelf(Math.max(1, spansOf(change) / MAX_SPANS));
      Trial next = trial(moved(best.machine(), change));
      if (next.misfit().getNorm() >= before) {
        next = trial(moved(best.machine(), change.mapDivide(2)));
      }
      best = next.misfit().getNorm() < before ? next : best;
      if (WORTHWHILE * best.misfit().getNorm() <= leastMisfit
          || best.misfit().getNorm() >= before) {
        break;
      }
    }
    return best.machine();
  }

  private double spansOf(RealVector logChanges) {
    return IntStream.range(0, unknowns.size())
        .mapToDouble(i -> Math.abs(logChanges.getEntry(i)) / Math.log(unknowns.get(i).span()))
        .max()
        .orElseThrow();
  }

  private Trial trial(Machine machine) {
    double[] pulls =
        unknowns.stream()
            .mapToDouble(each -> PULL * logChange(first, machine, each.cost()))
            .toArray();
    return new Trial(machine, new ArrayRealVector(logErrors.apply(machine), pulls));
  }

  private RealMatrix slopesAt(Trial at) {
    RealMatrix slopes = MatrixUtils.createRealMatrix(at.misfit().getDimension(), unknowns.size());
    for (int column = 0; column < unknowns.size(); column++) {
      Cost cost = unknowns.get(column).cost();
      double span = unknowns.get(column).span();
      double value = (double) at.machine().get(cost);
      double other = value < (double) cost.max() ? Math.ceil(value * span) : value / span;
      Machine nearby = at.machine().with(cost, Math.round(other));
      RealVector rise = trial(nearby).misfit().subtract(at.misfit());
      slopes.setColumnVector(column, rise.mapDivide(logChange(at.machine(), nearby, cost)));
    }
    return slopes;
  }

  private Machine moved(Machine from, RealVector logChanges) {
    Machine machine = from;
    for (int i = 0; i < unknowns.size(); i++) {
      Cost cost = unknowns.get(i).cost();
      double value = (double) from.get(cost) * Math.exp(logChanges.getEntry(i));
      machine = machine.with(cost, Math.round(value));
    }
    return machine;
  }

  private static double logChange(Machine from, Machine to, Cost cost) {
    return Math.log((double) to.get(cost) / (double) from.get(cost));
  }
}
