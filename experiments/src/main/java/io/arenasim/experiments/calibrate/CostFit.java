package io.arenasim.experiments.calibrate;

import io.arenasim.machine.Cost;
import io.arenasim.machine.Machine;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.linear.RealVector;

/**
 * Finds the values of some costs with the least squared misfit, by damped Gauss-Newton steps on
 * their logarithms. A simulation is slow and its result is rough, so the steps are few and slopes
 * are taken over wide spans, which rules out the library's own optimisers.
 */
final class CostFit {
  private static final int MAX_STEPS = 4;

  /** Rough slopes mislead far from where they were taken, so a failed step is tried shorter. */
  private static final double DAMPING = 0.06;

  private static final double DAMPING_GROWTH = 2.5;
  private static final int RETRIES = 2;

  /** The weight that keeps a cost near its first value where the runs say little about it. */
  private static final double PULL = 0.12;

  /** The search ends when the slopes promise to leave more than this share of the misfit. */
  private static final double WORTHWHILE = 0.93;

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
      RealVector change = stepFor(best.misfit(), slopes, DAMPING);
      double leastMisfit = best.misfit().add(slopes.operate(change)).getNorm();
      Trial next = trial(moved(best.machine(), change));
      for (int retry = 1; retry <= RETRIES && next.misfit().getNorm() >= before; retry++) {
        change = stepFor(best.misfit(), slopes, DAMPING * Math.pow(DAMPING_GROWTH, retry));
        next = trial(moved(best.machine(), change));
      }
      best = next.misfit().getNorm() < before ? next : best;
      if (WORTHWHILE * best.misfit().getNorm() <= leastMisfit
          || best.misfit().getNorm() >= before) {
        break;
      }
    }
    return best.machine();
  }

  /** The change that the slopes favour, if each span by which a cost moves counts as misfit. */
  private RealVector stepFor(RealVector misfit, RealMatrix slopes, double damping) {
    double[] weights =
        unknowns.stream()
            .mapToDouble(each -> Math.pow(damping / Math.log(each.span()), 2))
            .toArray();
    RealMatrix normal =
        slopes.transpose().multiply(slopes).add(MatrixUtils.createRealDiagonalMatrix(weights));
    return new QRDecomposition(normal)
        .getSolver()
        .solve(slopes.preMultiply(misfit))
        .mapMultiply(-1);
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
